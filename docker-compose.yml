# InfluxDB, Grafana, and a twin that plays live. Open http://localhost:3000.
# The default credentials are for a first look on loopback. Set your own in the environment before the first start.
services:
  influxdb:
    image: influxdb:2.9.1
    ports: ["127.0.0.1:8086:8086"]
    environment:
      DOCKER_INFLUXDB_INIT_MODE: setup
      DOCKER_INFLUXDB_INIT_USERNAME: ${INFLUX_USERNAME:-gridtwin}
      DOCKER_INFLUXDB_INIT_PASSWORD: ${INFLUX_PASSWORD:-gridtwin-local}
      DOCKER_INFLUXDB_INIT_ORG: ${INFLUX_ORG:-gridtwin}
      DOCKER_INFLUXDB_INIT_BUCKET: gridtwin
      # 0 keeps everything. Any other retention refuses runs whose simulated dates are older than it.
      DOCKER_INFLUXDB_INIT_RETENTION: ${INFLUX_RETENTION:-0}
      DOCKER_INFLUXDB_INIT_ADMIN_TOKEN: ${INFLUX_TOKEN:-gridtwin-local}
    volumes:
      - influxdb-data:/var/lib/influxdb2
      - influxdb-config:/etc/influxdb2
    healthcheck:
      test: ["CMD", "influx", "ping", "--host", "http://127.0.0.1:8086"]
      interval: 3s
      retries: 40

  grafana:
    image: grafana/grafana:13.2.3
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:-gridtwin-local}
      GF_AUTH_ANONYMOUS_ENABLED: ${GRAFANA_ANONYMOUS:-true}
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/overview.json
      INFLUX_TOKEN: ${INFLUX_TOKEN:-gridtwin-local}
    volumes:
      - ./dashboards/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
      - ./dashboards/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./dashboards/json:/etc/grafana/dashboards:ro
      - grafana-data:/var/lib/grafana
    depends_on: [influxdb]

  # A day takes eight minutes, and then starts again under the same tag, so the number of series stays fixed.
  gridtwin:
    build: .
    command: ["run", "twins/workplace.yaml", "--speed", "180", "--now", "--run-tag", "live", "--influx", "http://influxdb:8086", "--out", "runs/live", "--force"]
    restart: unless-stopped
    environment:
      INFLUX_TOKEN: ${INFLUX_TOKEN:-gridtwin-local}
      INFLUX_ORG: ${INFLUX_ORG:-gridtwin}
    volumes:
      - ./twins:/site/twins:ro
      - runs:/site/runs
    depends_on:
      influxdb: {condition: service_healthy}

# A campaign on workers. They are not on loopback, so they need TLS. See docs/cluster.md.
  certificates:
    build: .
    profiles: [cluster]
    entrypoint: ["sh", "/make-certificates.sh", "tls"]
    volumes:
      - ./examples/make-certificates.sh:/make-certificates.sh:ro
      - tls:/site/tls

  coordinator:
    build: .
    profiles: [cluster]
    command: ["stress", "twins/workplace.yaml", "--controller", "llf", "--runs", "200", "--out", "runs/campaign", "--listen", "coordinator:4053", "--workers", "0", "--tls-cert", "tls/node.pem", "--tls-key", "tls/node.key", "--tls-ca", "tls/ca.pem"]
    volumes:
      - ./twins:/site/twins:ro
      - runs:/site/runs
      - tls:/site/tls:ro
    depends_on:
      certificates: {condition: service_completed_successfully}

  worker:
    build: .
    profiles: [cluster]
    command: ["worker", "--join", "coordinator:4053", "--tls-cert", "tls/node.pem", "--tls-key", "tls/node.key", "--tls-ca", "tls/ca.pem"]
    deploy: {replicas: 2}
    volumes:
      - tls:/site/tls:ro
    depends_on:
      certificates: {condition: service_completed_successfully}

volumes:
  tls:
  influxdb-data:
  influxdb-config:
  grafana-data:
  runs:
