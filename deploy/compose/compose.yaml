# Maquette with its stores on one machine. Run ./make-env once, then: docker compose build && docker compose up -d
name: maquette

x-confined: &confined
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # Native libraries are unpacked here, and Docker would mount it noexec.
  tmpfs: ["/tmp:exec,mode=1777"]
  # Any further settings, such as providers' keys and the default plan.
  env_file: [{ path: maquette.env, required: false }]

x-settings: &settings
  MAQUETTE_DATABASE_URL: postgres://maquette:${DATABASE_PASSWORD:?run ./make-env first}@postgres/maquette
  MAQUETTE_SECRET_KEY: ${SECRET_KEY:?run ./make-env first}
  MAQUETTE_PUBLIC_URL: &public-url ${PUBLIC_URL:-http://localhost:${PORT:-8080}}
  MAQUETTE_REDIS_URL: redis://:${REDIS_PASSWORD:?run ./make-env first}@redis
  MAQUETTE_S3_ENDPOINT: http://s3:8333
  # The API passes presigned uploads on, so the store needs no published port and no CORS rules.
  MAQUETTE_S3_PUBLIC_ENDPOINT: *public-url
  MAQUETTE_S3_BUCKET: maquette
  MAQUETTE_S3_ACCESS_KEY_ID: maquette
  MAQUETTE_S3_SECRET_ACCESS_KEY: ${S3_SECRET:?run ./make-env first}

x-role: &role
  <<: *confined
  environment: *settings
  volumes: [/var/lib/maquette]
  networks: [default, stores]
  restart: unless-stopped
  # At least MAQUETTE_DRAIN_NOTICE_SECONDS, MAQUETTE_DRAIN_SECONDS and 10 s.
  stop_grace_period: 40s
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }
    s3: { condition: service_healthy }

x-api-image: &api-image
  image: maquette-api:0.1.0
  pull_policy: never

services:
  api:
    <<: [*role, *api-image]
    build: { context: ../.., dockerfile: deploy/image/Dockerfile, target: api }
    ports: ["${BIND:-127.0.0.1}:${PORT:-8080}:8080"]
    mem_limit: 2g

  worker:
    <<: *role
    image: maquette-worker:0.1.0
    pull_policy: never
    build: { context: ../.., dockerfile: deploy/image/Dockerfile, target: worker }

  # The only service that knows the owner's password. It also runs the operator's commands.
  migrate:
    <<: [*confined, *api-image]
    command: [migrate]
    environment:
      <<: *settings
      MAQUETTE_DATABASE_OWNER_URL: postgres://maquette_owner:${DATABASE_OWNER_PASSWORD:?run ./make-env first}@postgres/maquette
    volumes: [/var/lib/maquette]
    networks: [stores]
    healthcheck: { disable: true }
    depends_on:
      postgres: { condition: service_healthy }

  postgres:
    image: postgres:18
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run ./make-env first}
      OWNER_PASSWORD: ${DATABASE_OWNER_PASSWORD:?run ./make-env first}
    volumes:
      - postgres:/var/lib/postgresql
      - ./create-owner.sql:/docker-entrypoint-initdb.d/create-owner.sql:ro
    shm_size: 256m
    networks: [stores]
    restart: unless-stopped
    healthcheck:
      # Over TCP, which the server that runs create-owner.sql does not listen on.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, postgres]
      interval: 2s
      start_period: 2m

  redis:
    image: redis:8
    user: redis
    read_only: true
    cap_drop: [ALL]
    command: [redis-server, --save, "", --maxmemory, 128mb, --maxmemory-policy, allkeys-lru, --requirepass, "${REDIS_PASSWORD}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD}
    networks: [stores]
    restart: unless-stopped
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 2s
      start_period: 1m

  s3:
    image: chrislusf/seaweedfs:4.18
    # Only the S3 port asks for a key, so the others listen on the container's own loopback.
    command:
      - server
      - -dir=/data
      - -ip=127.0.0.1
      - -ip.bind=127.0.0.1
      - -master.telemetry=false
      - -master.volumeSizeLimitMB=1024
      - -volume.max=0
      - -s3
      - -s3.ip.bind=0.0.0.0
      - -s3.port=8333
      - -s3.port.iceberg=0
    environment:
      AWS_ACCESS_KEY_ID: maquette
      AWS_SECRET_ACCESS_KEY: ${S3_SECRET}
    volumes: ["s3:/data"]
    networks: [stores]
    restart: unless-stopped
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8333/healthz"]
      interval: 2s
      start_period: 2m

networks:
  stores: { internal: true }

volumes:
  postgres:
  s3:
