# Nodes with mutual TLS, an orchestrator, and optional monitoring. See docs/deployment.md.
# The first 'up' makes the certificates in volumes. For other flags than DELAY:
#   docker compose run --rm --use-aliases orchestrator solve /problems/problem.yaml --algorithm mgm2

x-tandem: &tandem
  # Built from deploy/Dockerfile.
  image: tandem:0.3.0
  pull_policy: never
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  certs:
    <<: *tandem
    command: [certs, --out, /certs, --if-missing]
    volumes:
      - ca:/certs
      - node-tls:/certs/node
      - orchestrator-tls:/certs/orchestrator

  node:
    <<: *tandem
    command: [node]
    environment:
      TANDEM_LISTEN: 0.0.0.0:7000
      TANDEM_HEALTH: 0.0.0.0:7001
      TANDEM_METRICS: 0.0.0.0:7002
      TANDEM_TLS: /certs/node
      TANDEM_JAVA_OPTS: -XX:+UseSerialGC
    volumes:
      - node-tls:/certs/node:ro
    depends_on:
      certs:
        condition: service_completed_successfully
    healthcheck:
      # The image has no HTTP client, but it has bash.
      test:
        - CMD
        - bash
        - -c
        - exec 3<>/dev/tcp/127.0.0.1/7001 && printf 'GET /readyz HTTP/1.0\r\n\r\n' >&3 && grep -q '^ok' <&3
      interval: 10s
      start_period: 60s
    restart: unless-stopped
    deploy:
      replicas: ${NODES:-3}
      resources:
        limits:
          memory: ${NODE_MEMORY:-512M}

  orchestrator: &orchestrator
    <<: *tandem
    profiles: [solve]
    command: [solve, "/problems/${PROBLEM:-problem.yaml}", --delay, "${DELAY:-none}", --out, /results/latest]
    environment:
      TANDEM_CLUSTER_DNS: node:7000
      TANDEM_CLUSTER_SIZE: ${NODES:-3}
      TANDEM_WAIT: 2m
      TANDEM_METRICS: 0.0.0.0:7002
      TANDEM_TLS: /certs/orchestrator
      TANDEM_LOG: "true"
    volumes:
      - orchestrator-tls:/certs/orchestrator:ro
      - ${PROBLEMS:-./problems}:/problems:ro
      - results:/results
    depends_on: [node]
    stop_grace_period: 30s

  study:
    <<: *orchestrator
    profiles: [study]
    command: [experiment, "/problems/${PLAN:-plan.yaml}", --out, "/results/${STUDY:-study}"]

  prometheus:
    image: prom/prometheus:v2.42.0
    profiles: [monitoring]
    command: [--config.file=/etc/prometheus/prometheus.yaml, --storage.tsdb.path=/prometheus]
    volumes:
      - ./monitoring/prometheus.yaml:/etc/prometheus/prometheus.yaml:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]

  grafana:
    image: grafana/grafana:11.3.0
    profiles: [monitoring]
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_AUTH_BASIC_ENABLED: "false"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /dashboards/tandem.json
    volumes:
      - ./monitoring/grafana-datasource.yaml:/etc/grafana/provisioning/datasources/tandem.yaml:ro
      - ./monitoring/dashboard.json:/dashboards/tandem.json:ro
    ports: ["127.0.0.1:3000:3000"]

volumes:
  ca: {}
  node-tls: {}
  orchestrator-tls: {}
  results: {}
  prometheus: {}
