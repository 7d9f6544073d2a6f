format: 1
default: uniform:1ms..3ms
groups:
  north: [m0..m2]
  south: [m3, m4]
links:
  - {between: [north, south], delay: {samples: valley.samples.txt, unit: ms}}
  - {within: north, delay: uniform:2ms}
  - {within: south, delay: none}
  - {from: m1, to: m3, delay: constant:4ms}
  - {from: m5, to: south, delay: poisson:100us}
