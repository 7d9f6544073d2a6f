# Each habit of the authors' simulator on its own. docs/studies/paper.md discusses the results.
#   tandem experiment examples/paper-habits.plan.yaml --out results/paper-habits
format: 1
title: The habits of the authors' simulator, one at a time
mode: sim
seeds: 20
sample_every: 10000

problems:
  - {name: sparse, generate: uniform, agents: 50, density: 0.2}
  - {name: dense, generate: uniform, agents: 50, density: 0.7}

algorithms:
  - {name: LAMDLS-2, algorithm: lamdls2}
  - {name: LAMDLS-2 ties, algorithm: lamdls2, params: {ties: move}, rounds: 200}
  - {name: LAMDLS-2 opening, algorithm: lamdls2, params: {opening: greedy}}
  - {name: LAMDLS-2 wake-ups, algorithm: lamdls2, accounting: authors}
  - {name: MGM-2, algorithm: mgm2}
  - {name: MGM-2 wake-ups, algorithm: mgm2, accounting: authors}

delays:
  - {name: no delay, delay: none}
  - {name: "U(0,10000)", delay: uniform:10000}
