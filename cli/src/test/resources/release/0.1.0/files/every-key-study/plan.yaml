format: 1
title: Every key of a plan
seeds: [3, 7]
mode: [sim, process]
nodes: 2
fifo: true
timeout: 30s
rounds: 40
sample_every: 5ms
problems:
  - masts.yaml
  - {name: kite, file: kite.col, colors: 3}
  - {name: sparse, generate: uniform, agents: 8, density: 0.4, domain: 3}
  - {generate: coloring, agents: 8, degree: 3}
  - {generate: scale-free, agents: 15}
algorithms:
  - lamdls2
  - {name: DSA-C, algorithm: dsa, params: {variant: C, p: 0.5}, timeout: 10s, rounds: 20}
delays:
  - none
  - uniform:1ms..3ms
  - {name: load, delay: poisson:100us}
  - {name: flat, network: flat.network.yaml}
figures:
  - name: curves
    kind: curves
    title: Costs on the kite
    problems: kite
    algorithms: [lamdls2, DSA-C]
    delays: [load, flat]
    modes: sim
    x: [time, messages, bytes, idle]
    y: [cost, violations]
    until: [50ms, 200, 4000, 100ms]
    log: true
  - {name: final, kind: final, y: [cost, violations, current_cost, messages, bytes, idle]}
  - {name: latency, kind: latency, y: [time_to_50, time_to_90, time_to_99, time_to_certificate]}
