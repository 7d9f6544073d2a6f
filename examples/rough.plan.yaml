# What loss, bandwidth and a heavy tail do to the algorithms. docs/studies/rough-networks.md discusses the result.
#   tandem experiment examples/rough.plan.yaml --out results/rough
format: 1
title: Loss, bandwidth and heavy tails
mode: sim
seeds: 20
timeout: 10s

problems:
  - {name: sparse, generate: uniform, agents: 30, density: 0.2}

algorithms:
  - lamdls2
  - lamdls2-guided
  - mgm2
  - anneal
  - dsa
  - maxsum
  - {name: dsa async, algorithm: dsa, params: {timing: asynchronous}}
  - {name: maxsum async, algorithm: maxsum, params: {timing: asynchronous}}

# Every delay has a mean of 20 ms.
delays:
  - {name: lossy, delay: uniform:10ms..30ms, loss: [0%, 1%, 5%, 20%, 50%]}
  - {name: narrow, delay: uniform:10ms..30ms, bandwidth: [1Mbit, 64kbit, 16kbit]}
  - {name: constant, delay: constant:20ms}
  - {name: exponential, delay: exponential:20ms}
  - {name: Pareto 2.5, delay: 'pareto:12ms,2.5'}
  - {name: Pareto 1.25, delay: 'pareto:4ms,1.25'}

figures:
  - {name: rough-loss, kind: sweep, x: loss, y: [excess_percent, time_to_90], delays: lossy}
  - {name: rough-bandwidth, kind: sweep, x: bandwidth, y: [excess_percent, time_to_90], delays: narrow, log: x}
  - {name: rough-tail, kind: sweep, x: delay, y: [excess_percent, time_to_90], delays: [constant, exponential, Pareto 2.5, Pareto 1.25]}
