# Measured by 'tandem probe'. Agents are placed on these nodes as a run on them places them.
format: 1
default: none
# The streams between nodes keep their order.
fifo: true
nodes:
  - '127.0.0.1:17431'
  - '127.0.0.1:17432'
links:
  - from: '127.0.0.1:17431'
    to: '127.0.0.1:17432'
    # Median 0.441 ms, one way.
    delay: {unit: ms, samples: [0.492, 0.514, 0.441, 0.433, 0.427]}
  - from: '127.0.0.1:17432'
    to: '127.0.0.1:17431'
    # Median 0.383 ms, one way.
    delay: {unit: ms, samples: [1.472, 0.360, 0.383, 0.359, 0.423]}
