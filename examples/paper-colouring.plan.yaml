# Final costs in colouring, with and without equal-cost moves and a greedy opening. Neither the delay
# nor the accounting changes a final cost. docs/studies/paper.md discusses the results.
#   tandem experiment examples/paper-colouring.plan.yaml --out results/paper-colouring
format: 1
title: Final costs in colouring
mode: sim
seeds: 500

problems:
  - {name: colouring, generate: coloring, agents: 50, density: 0.05}

algorithms:
  - {name: LAMDLS-2, algorithm: lamdls2}
  - {name: LAMDLS-2 opening, algorithm: lamdls2, params: {opening: greedy}}
  - {name: LAMDLS-2 ties, algorithm: lamdls2, params: {ties: move}, rounds: 200}
  - {name: LAMDLS-2 both, algorithm: lamdls2, params: {ties: move, opening: greedy}, rounds: 200}
  - {name: MGM-2, algorithm: mgm2}
