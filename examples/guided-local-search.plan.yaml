# The suite of Deng, Wang and An, "GDBA Revisited" (AAAI 2026). docs/studies/comparisons.md discusses the results.
#   tandem experiment examples/guided-local-search.plan.yaml --out results/guided-local-search
format: 1
title: The DGLS paper's suite under a delay of up to 10 ms
mode: sim
seeds: 3
# About 1,000 rounds of GDBA or DGLS.
timeout: 20s

problems:
  - {name: sparse, generate: uniform, agents: 120, density: 0.1, costs: 0..100}
  - {name: dense, generate: uniform, agents: 120, density: 0.6, costs: 0..100}
  - {name: scale-free, generate: scale-free, agents: 120, costs: 0..100}
  - {name: lattice, generate: lattice, agents: 100}
  - {name: colouring, generate: weighted-coloring, agents: 120}
  - {name: meetings, generate: meetings, agents: 20}

algorithms:
  - dgls
  - {name: dgls 0.9, algorithm: dgls, params: {evaporation: 0.9}}
  - {name: dgls polled, algorithm: dgls, params: {answer: best-round}}
  - gdba
  - {name: dsa, algorithm: dsa, params: {p: 0.8}}
  - maxsum
  - anneal
  - auto

delays:
  - uniform:10ms

figures:
  - name: time
    kind: curves
    algorithms: [dgls, dgls 0.9, gdba, dsa, maxsum, anneal, auto]
    y: excess_percent
    x: time
    log: [x, y]
  - name: bytes
    kind: curves
    algorithms: [dgls, dgls 0.9, gdba, dsa, maxsum, anneal, auto]
    y: excess_percent
    x: bytes
    log: [x, y]
