format: 1
title: Every key of a plan
seeds: [3, 7]
mode: [sim, process]
nodes: 2
fifo: true
timeout: 30s
rounds: 40
loss: 1%
on-loss: resend:50ms
bandwidth: 10Mbit
warm_up: 0s
dilation: 2
best_known: best-known.yaml
sample_every: 5ms
problems:
  - mast*.yaml
  - {name: kite, file: kite.col, colors: 3}
  - {name: sparse, generate: uniform, agents: [6, 8], density: 0.4, domain: 3, costs: 1..9}
  - {generate: weighted-coloring, agents: 8, degree: 3}
  - {generate: meetings, agents: 4, people: 6, travel: 1..2}
algorithms:
  - lamdls2
  - {name: DSA, algorithm: dsa, params: {variant: C, p: [0.3, 0.6]}, timeout: 10s, rounds: 20}
delays:
  - {name: even, delay: [uniform:1ms, uniform:3ms]}
  - {name: rough, delay: 'pareto:1ms,2.5', loss: '5%,burst=4', on-loss: resend:9ms, bandwidth: 64kbit}
  - {name: flat, network: flat.network.yaml}
figures:
  - name: curves
    kind: curves
    title: Costs on the kite
    problems: kite
    algorithms: [lamdls2, DSA]
    delays: [rough, flat]
    modes: sim
    where: {p: 0.3}
    x: [time, messages, bytes, idle]
    y: [cost, best_cost]
    until: [50ms, 200, 4000, 100ms]
    size: 8.5cm
    bands: ci
    log: x
    shared: y
    notes: false
  - {name: target, kind: target, target: 2%}
  - {name: final, kind: final, y: [gap, excess, excess_percent, lost, resent, rounds], size: page}
  - {name: paired, kind: paired, against: lamdls2, size: column}
  - {name: relative, kind: relative, bands: none}
  - {name: sweep, kind: sweep, x: agents, problems: sparse, y: time_to_detection, bands: sem}
  - {name: latency, kind: latency, delays: even, y: time_to_certificate}
