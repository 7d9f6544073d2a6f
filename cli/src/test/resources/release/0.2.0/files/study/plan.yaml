title: Masts and random problems
seeds: 2
best_known: best-known.yaml
sample_every: 50ms
problems:
  - masts.yaml
  - {name: random, generate: uniform, agents: 5, density: 0.6, domain: 3}
algorithms:
  - dpop
  - {name: DSA, algorithm: dsa, params: {p: [0.6]}, rounds: 5}
delays:
  - {name: lossy, delay: uniform:5ms, loss: "5%,burst=2", bandwidth: 1Mbit}
figures:
  - {name: costs, kind: curves}
