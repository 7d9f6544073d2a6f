image:
  # Built from deploy/Dockerfile, and pushed to where your cluster pulls from.
  repository: tandem
  # Default: the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

nodes:
  count: 4
  # The heap is half of the memory limit. A CPU limit would add delays of its own, so there is none.
  resources:
    requests: {cpu: 500m, memory: 512Mi}
    limits: {memory: 512Mi}
  javaOptions: -XX:+UseSerialGC
  nodeSelector: {}
  tolerations: []

orchestrator:
  # Each install or upgrade makes one run. Turn this off to keep only the nodes.
  enabled: true
  # More flags for 'tandem solve'.
  args: [--seed, "1", --delay, "uniform:20ms"]
  # How long to wait for all nodes at the start, and for any node after a fault.
  wait: 10m
  # How often to resume from the checkpoint after the orchestrator has failed or been evicted.
  retries: 6
  resources:
    requests: {cpu: "1", memory: 2Gi}
    limits: {memory: 2Gi}
  javaOptions: ""
  nodeSelector: {}
  tolerations: []

# The first that is set is used: existingClaim, content, generate.
problem:
  # The file's name. With existingClaim, its path on that volume.
  file: problem.yaml
  existingClaim: ""
  # --set-file problem.content=FILE, for a text file of up to about 500 kB.
  content: ""
  # The arguments of 'tandem generate'.
  generate: [uniform, --agents, "50", --seed, "1"]

results:
  # Otherwise the chart makes a claim, which outlives the release.
  existingClaim: ""
  size: 1Gi
  storageClass: ""

tls:
  # A Secret with ca.crt, tls.crt and tls.key, such as the node folder of 'tandem certs'.
  # Otherwise the chart makes a CA and a certificate, and keeps them across upgrades.
  existingSecret: ""
  days: 365

networkPolicy:
  enabled: true
  # Who may scrape the metrics port, as a NetworkPolicy's peers.
  scrapers:
    - namespaceSelector:
        matchLabels:
          kubernetes.io/metadata.name: monitoring
