format: 1
default: {delay: uniform:1ms..3ms, bandwidth: 1Mbit}
groups:
  west: [ana, ben]
links:
  - {between: [west, cho], delay: {samples: [4, 9, 6, 30], unit: ms, order: shifted}, loss: 10%, on-loss: resend:40ms}
schedules:
  - {within: west, start: 5ms, end: 50ms, cut: true}
