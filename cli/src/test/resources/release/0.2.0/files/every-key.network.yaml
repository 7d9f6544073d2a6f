format: 1
fifo: true
default: {delay: uniform:1ms..3ms, loss: 2%, on-loss: resend:20ms, bandwidth: 1Mbit}
groups:
  north: [m0..m2]
  south: [m3, m4]
links:
  - {between: [north, south], delay: {samples: valley.samples.txt, unit: ms, order: recorded}}
  - {within: north, delay: 'lognormal:2ms,0.5', loss: '10%,burst=2', on-loss: resend:5ms}
  - {within: south, delay: {samples: [1, 4, 2], unit: ms, order: shifted}}
  - {from: m1, to: m3, delay: {samples: [3, 5], unit: ms, order: random}, bandwidth: 64kbit}
  - {from: m5, to: south, delay: poisson:100us}
schedules:
  - {between: [north, south], start: 5ms, end: 15ms, cut: true}
  - {start: 30ms, end: 60ms, delay: constant:7ms}
