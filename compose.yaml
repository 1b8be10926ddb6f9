# Untried: no container engine has run this file. See docs/scaling.md.
services:
  attestary:
    build: .
    init: true
    restart: unless-stopped
    # Requests in progress get ten seconds to finish.
    stop_grace_period: 20s
    ports:
      - 127.0.0.1:3000:3000
    environment:
      DATABASE_URL: postgres://attestary:${POSTGRES_PASSWORD:?set it to letters and digits}@postgres:5432/attestary
      ATTESTARY_PUBLIC_URL: ${ATTESTARY_PUBLIC_URL:-http://localhost:3000}
      ATTESTARY_TRUST_PROXY: ${ATTESTARY_TRUST_PROXY:-false}
    volumes:
      # It holds the signing keys: back it up.
      - data:/data
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: attestary
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to letters and digits}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the server that runs during set-up listens only on a socket.
      test: pg_isready --host 127.0.0.1 --username attestary
      interval: 2s
      retries: 30

volumes:
  data:
  postgres:
