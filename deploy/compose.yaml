# From a checkout:
#   export POSTGRES_PASSWORD=$(openssl rand -hex 16) PRIORI_API_KEYS=me:$(openssl rand -hex 16)
#   docker compose -f deploy/compose.yaml up --build
name: priori

x-priori: &priori
  build: ..
  restart: unless-stopped
  # More than --drain-delay and --stop-timeout together.
  stop_grace_period: 130s
  healthcheck:
    test: [CMD, server, --health-check]
    interval: 10s
    timeout: 5s
    start_period: 1m
  read_only: true
  cap_drop: [ALL]
  depends_on:
    postgres: {condition: service_healthy}

x-database: &database
  PRIORI_DATABASE: postgres://priori@postgres/priori?sslmode=disable
  PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: priori
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes: [postgres:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=priori]
      interval: 2s
      retries: 30

  api:
    <<: *priori
    environment:
      <<: *database
      PRIORI_ROLE: api
      PRIORI_API_KEYS: ${PRIORI_API_KEYS:?set PRIORI_API_KEYS}
    ports: ["127.0.0.1:8080:8080"]

  worker:
    <<: *priori
    environment:
      <<: *database
      PRIORI_ROLE: worker
      PRIORI_LONG_WORKERS: "1"
    deploy:
      replicas: 2

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    volumes: [./prometheus:/etc/prometheus:ro, prometheus:/prometheus]
    ports: ["127.0.0.1:9090:9090"]

volumes:
  postgres:
  prometheus:
