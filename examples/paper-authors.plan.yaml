# paper.plan.yaml again, with the three habits of the authors' simulator: equal-cost moves, an opening
# with no starting values, and a charge for each wake-up. docs/studies/paper.md discusses the results.
#   tandem experiment examples/paper-authors.plan.yaml --out results/paper-authors
#
# The charge for wake-ups only approximates theirs. We ran their simulator once, under a deterministic scheduler, on 10
# dense instances of its own. With no delay its MGM-2 had dropped 2,266 after 50,000 NCLOs, where ours drops 590. Under
# U(0,10000) its LAMDLS-2 dropped 8,462 in 250,000 NCLOs, and ours 8,470.
format: 1
title: LAMDLS-2 against MGM-2, with the authors' settings
mode: sim
seeds: 100
sample_every: 10000
accounting: authors

problems:
  - {name: sparse, generate: uniform, agents: 50, density: 0.2}
  - {name: dense, generate: uniform, agents: 50, density: 0.7}
  - {name: scale-free, generate: scale-free, agents: 50}
  - {name: colouring, generate: coloring, agents: 50, density: 0.05}

algorithms:
  # With equal-cost moves it need not converge. After 200 rounds, all runs were 2-opt except on 6 dense instances.
  - {name: LAMDLS-2, algorithm: lamdls2, params: {ties: move, opening: greedy}, rounds: 200}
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
