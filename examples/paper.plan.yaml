# Figures 2 to 5 of Rachmut, Zivan and Yeoh, "Latency-Aware 2-Opt Monotonic Local Search for
# Distributed Constraint Optimization" (CP 2024). docs/studies/paper.md discusses the results.
#   tandem experiment examples/paper.plan.yaml --out results/paper
format: 1
title: LAMDLS-2 against MGM-2, as in the paper
mode: sim
seeds: 100
sample_every: 10000

problems:
  - {name: sparse, generate: uniform, agents: 50, density: 0.2}
  - {name: dense, generate: uniform, agents: 50, density: 0.7}
  - {name: scale-free, generate: scale-free, agents: 50}
  - {name: colouring, generate: coloring, agents: 50, density: 0.05}

algorithms:
  - {name: LAMDLS-2, algorithm: lamdls2}
  - {name: MGM-2, algorithm: mgm2}

delays:
  - {name: no delay, delay: none}
  - {name: "U(0,5000)", delay: uniform:5000}
  - {name: "U(0,10000)", delay: uniform:10000}
  - {name: Poisson ×20, delay: poisson:20}
  - {name: Poisson ×50, delay: poisson:50}

figures:
  - name: figure-2
    kind: curves
    delays: [no delay, "U(0,5000)", "U(0,10000)"]
  - name: figure-3
    kind: curves
    delays: [no delay, Poisson ×20, Poisson ×50]
  - name: figure-4
    kind: curves
    problems: sparse
    delays: [no delay, "U(0,5000)", Poisson ×20]
    x: [time, messages, idle]
  - name: figure-5
    kind: final
    delays: no delay
  # Not in the paper: the early lead, and the long tail.
  - name: half-the-drop
    kind: latency
    y: time_to_50
  - name: long-tail
    kind: latency
    problems: [sparse, dense]
    y: time_to_certificate
