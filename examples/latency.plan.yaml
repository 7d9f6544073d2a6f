# LAMDLS-2 and MGM-2 on four real JVMs by the wall clock, beside the simulator's prediction.
# Run it on a quiet machine. docs/studies/latency.md has the method.
#   tandem experiment examples/latency.plan.yaml --out results/latency
format: 1
title: Latency on a real clock
mode: [process, sim]
nodes: 4
seeds: 16

problems:
  - {name: 20 agents, generate: uniform, agents: 20, density: 0.2}

algorithms:
  - {name: LAMDLS-2, algorithm: lamdls2}
  - {name: MGM-2, algorithm: mgm2}

delays:
  - constant:1ms
  - constant:2ms
  - constant:5ms
  - constant:10ms
  - constant:25ms
  - poisson:250us
  - poisson:1ms

figures:
  - name: latency
    kind: latency
    y: [time_to_certificate, time_to_detection]
  - name: latency-50-90
    kind: latency
    y: [time_to_50, time_to_90]
  - name: curves
    kind: curves
  - name: final-cost
    kind: final
    delays: constant:25ms
    modes: process
