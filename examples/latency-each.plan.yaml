# The problems of latency.plan.yaml with one JVM for each agent, to show where a machine runs out of cores.
# Run it on a quiet machine. docs/studies/latency.md has the method.
#   tandem experiment examples/latency-each.plan.yaml --out results/latency-each
format: 1
title: Latency with one JVM for each agent
mode: [process, sim]
nodes: 20
seeds: 4

problems:
  - {name: 20 agents, generate: uniform, agents: 20, density: 0.2}

algorithms:
  - {name: LAMDLS-2, algorithm: lamdls2}
  - {name: MGM-2, algorithm: mgm2}

delays:
  - constant:1ms
  - constant:2ms
  - constant:5ms
  - constant:10ms
  - constant:25ms
