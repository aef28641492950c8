# The server, PostgreSQL, Kamailio and Prometheus on one Linux machine. docs/deployment.md explains the variables.
#
# SIP and SDP carry addresses, and voice takes thousands of ports, so all but PostgreSQL use the machine's own network.
# Only Kamailio's port for radios and the media ports listen beyond loopback.
name: mcptt

x-confined: &confined
  restart: unless-stopped
  network_mode: host
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  mcptt:
    <<: *confined
    build:
      context: ${DISTRIBUTION:-..}
      dockerfile: deploy/Dockerfile
    working_dir: /etc/mcptt
    command: [serve, --config, /etc/mcptt/mcptt.yaml]
    environment:
      MCPTT_DATA_DIR: /var/lib/mcptt
      MCPTT_DOMAIN: ${SERVICE_DOMAIN:?the domain of the MCPTT service}
      MCPTT_MEDIA_HOST: ${HOST_ADDRESS:?the address of this machine that radios use}
      MCPTT_AUTH_JWKS: ${TOKEN_KEYS:?the URL or file of the keys that sign access tokens}
      MCPTT_AUTH_ISSUER: ${TOKEN_ISSUER:?the iss of access tokens}
      MCPTT_DB_PASSWORD: ${DB_PASSWORD:?a password for the database}
      MCPTT_ADMIN_TOKEN: ${ADMIN_TOKEN:?a bearer token for the API}
    volumes:
      - ./compose/mcptt.yaml:/etc/mcptt/mcptt.yaml:ro
      - ${SITE:?the folder with the files of this site}/server:/etc/mcptt/site:ro
      - mcptt-data:/var/lib/mcptt
    ulimits:
      nofile: 65536
    # Longer than drain.deadline and the last writes.
    stop_grace_period: 60s
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_DB: mcptt
      POSTGRES_USER: mcptt
      POSTGRES_PASSWORD: ${DB_PASSWORD:?a password for the database}
      POSTGRES_INITDB_ARGS: --auth-host=scram-sha-256
    ports:
      - 127.0.0.1:5432:5432
    volumes:
      - postgres-data:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, mcptt]
      interval: 2s
      retries: 60

  kamailio:
    <<: *confined
    build:
      context: compose
      dockerfile: kamailio.Dockerfile
    command: [-DD, -E, -f, /etc/kamailio/mcptt/kamailio.cfg, -Y, /tmp]
    environment:
      CORE_SITE: /etc/kamailio/site
      CORE_DOMAIN: ${IMS_DOMAIN:?the domain of the public identities of radios}
      CORE_MCPTT_DOMAIN: ${SERVICE_DOMAIN:?the domain of the MCPTT service}
      CORE_ACCESS_HOST: ${HOST_ADDRESS:?the address of this machine that radios use}
      CORE_ACCESS_PORT: "5060"
      CORE_SERVICE_HOST: 127.0.0.1
      CORE_SERVICE_PORT: "5070"
    volumes:
      - ./kamailio/kamailio.cfg:/etc/kamailio/mcptt/kamailio.cfg:ro
      - ${SITE:?the folder with the files of this site}/core:/etc/kamailio/site:ro
    tmpfs: [/tmp]

  prometheus:
    <<: *confined
    image: prom/prometheus:v2.42.0
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --web.listen-address=127.0.0.1:9090
    volumes:
      - ./compose/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./prometheus/alerts.yml:/etc/prometheus/alerts.yml:ro
      - ./compose/targets.yml:/etc/prometheus/targets.yml:ro
      - prometheus-data:/prometheus

volumes:
  mcptt-data:
  postgres-data:
  prometheus-data:
