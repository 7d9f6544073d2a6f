# How soon, and at what cost, the 2-opt and 3-opt searches converge. docs/studies/comparisons.md discusses the results.
#   tandem experiment examples/convergence.plan.yaml --out results/convergence
format: 1
title: Time to converge under a delay of up to 10 ms
mode: sim
seeds: 20
# No run comes near this limit, so each one converges.
timeout: 1000s

problems:
  - {name: sparse, generate: uniform, agents: 50, density: 0.2}
  - {name: dense, generate: uniform, agents: 50, density: 0.7}
  - {name: scale-free, generate: scale-free, agents: 50}

algorithms:
  - lamdls2
  - mgm2
  - lamdls2-guided
  - anneal
  - lamdls-ropt
  - roda
  - dalo

delays:
  - uniform:10ms
