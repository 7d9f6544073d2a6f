seeds: 1
sample_every: 500
problems: [{generate: uniform, agents: 4, density: 1}]
algorithms: [mgm]
figures: [{name: costs, kind: curves}]
