title: Masts across a valley
seeds: 2
mode: [sim, embedded]
problems: [masts.yaml]
algorithms: [lamdls2, mgm2]
delays:
  - {name: valley, network: every-key.network.yaml}
