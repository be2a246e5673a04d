# A tower and its Postgres. Put TOWER_PASSWORD and POSTGRES_PASSWORD in .env first. See docs/install.md.
name: oddstower

x-service: &service
  restart: unless-stopped
  # The tower takes up to 20 seconds to cancel its orders.
  stop_grace_period: 45s
  logging:
    driver: local

services:
  tower:
    <<: *service
    build: .
    env_file: .env
    environment:
      PORT: 3000
      TOWER_DATA_DIR: /data
      DATABASE_URL: postgres://oddstower:${POSTGRES_PASSWORD:?put the output of openssl rand -hex 24 in .env}@postgres:5432/oddstower
    ports:
      # Docker opens a published port past the machine's firewall, so only a proxy on this machine gets to it.
      - 127.0.0.1:${PORT:-3000}:3000
    volumes:
      - data:/data
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    <<: *service
    image: postgres:18
    environment:
      POSTGRES_USER: oddstower
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-}
    volumes:
      - postgres:/var/lib/postgresql
    shm_size: 256mb
    healthcheck:
      # Over TCP, since the server that sets up a new database answers on its socket and then stops.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "oddstower"]
      interval: 5s
      retries: 24

volumes:
  data:
  postgres:
