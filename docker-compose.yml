# Zveno for a fleet: see docs/operations.md. The two passwords go in a file called .env beside this one.
name: zveno

x-zveno: &zveno
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    DATABASE_URL: postgres://zveno:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/zveno
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
    ZVENO_LANGUAGE: ${ZVENO_LANGUAGE:-ru}
    ZVENO_URL: ${ZVENO_URL:-}
    ZVENO_PROXY: ${ZVENO_PROXY:-}
  volumes:
    - data:/data

services:
  web:
    <<: *zveno
    command: [zveno, serve, --host, 0.0.0.0, --port, "8000"]
    ports:
      - ${ZVENO_LISTEN:-127.0.0.1:8000}:8000
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
      interval: 15s
      start_period: 2m

  worker:
    <<: *zveno
    command: [zveno, worker, --concurrency, "2"]
    stop_grace_period: 2m
    depends_on:
      web: {condition: service_healthy}
    healthcheck:
      test: [CMD, zveno, worker, --check]
      interval: 1m
      start_period: 1m

  postgres:
    image: postgres:17
    user: postgres
    restart: unless-stopped
    environment:
      POSTGRES_USER: zveno
      POSTGRES_DB: zveno
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, zveno]
      interval: 5s
      start_period: 30s

  # Redis carries only reminders of rows in PostgreSQL, so it keeps nothing on disk.
  redis:
    image: redis:7
    user: redis
    restart: unless-stopped
    command: [redis-server, --port, "6379", --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD, redis-cli, -e, -p, "6379", ping]
      interval: 5s

volumes:
  data:
  postgres:
