seeds: 1
accounting: authors
sample_every: 5000
problems: [masts.yaml]
algorithms: [mgm, {algorithm: lamdls, accounting: tandem}]
delays: [uniform:1000]
