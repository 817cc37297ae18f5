# Lada as a cluster. docs/deployment.md explains it; the values come from .env, for which env.example is the pattern.
#   docker compose up -d --build --scale web=2 --scale render=2

x-settings: &settings
  LADA_DATABASE: Host=db;Database=lada;Username=lada;Password=${LADA_DB_PASSWORD:?is needed in .env}
  LADA_ADMIN_PASSWORD: ${LADA_ADMIN_PASSWORD:?is needed in .env}
  LADA_ADMIN_TOKEN: ${LADA_ADMIN_TOKEN:?is needed in .env}
  LADA_ACCESS: ${LADA_ACCESS:-open}
  LADA_PUBLIC_URL: ${LADA_PUBLIC_URL:-}
  LADA_PLAYER: ${LADA_PLAYER:-}
  LADA_TRANSCODES: ${LADA_TRANSCODES:-}
  LADA_STREAM_CACHE: ${LADA_STREAM_CACHE:-}
  LADA_VAAPI: ${LADA_VAAPI:-}
  LADA_SEARCH_TRACKS: ${LADA_SEARCH_TRACKS:-}
  LADA_CACHE: /cache
  LADA_SILO_ADDRESS: auto
  LADA_SILO_TLS_CERTIFICATE: ${LADA_SILO_TLS_CERTIFICATE:-}
  LADA_SILO_TLS_KEY: ${LADA_SILO_TLS_KEY:-}
  LADA_SILO_TLS_AUTHORITY: ${LADA_SILO_TLS_AUTHORITY:-}
  TZ: ${TZ:-UTC}

x-silo: &silo
  image: lada
  # It exists only where it was built, and a name like it may be anyone's elsewhere.
  pull_policy: never
  user: ${LADA_USER:-1000:1000}
  restart: unless-stopped
  stop_grace_period: 1m
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    db: {condition: service_healthy}
  networks: [inside]
  volumes:
    - ${LADA_ARCHIVE:?is needed in .env}:/archive:ro
    - cache:/cache
    - ./tls:/tls:ro

services:
  balancer:
    image: haproxy:lts-alpine
    restart: unless-stopped
    environment:
      # No visitor has this address.
      LADA_FRONT_PROXY: ${LADA_FRONT_PROXY:-0.0.0.0}
    ports: ["${LADA_PORT:-8080}:8080"]
    networks: [inside, outside]
    volumes: ["./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro"]

  web:
    <<: *silo
    # The drop lives here.
    shm_size: 1100m
    networks: [inside, applications]
    environment:
      <<: *settings
      LADA_ROLES: web
      LADA_TRUSTED_PROXIES: private
      LADA_STOP_DELAY: 2s
      LADA_RAM_QUOTA: 1 GB
      LADA_PROXY__MUSIC: http://navidrome:4533
      LADA_PROXY__GITEA: http://gitea:3000
      LADA_PROXY__PIWIGO: http://piwigo
      LADA_PROXIED_HOSTS: none,${COMPOSE_PROFILES:-}

  render:
    <<: *silo
    environment:
      <<: *settings
      LADA_ROLES: render

  fetch:
    <<: *silo
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    networks: [inside, outside]
    volumes:
      - ${LADA_ARCHIVE:?is needed in .env}:/archive
      - cache:/cache
      - ./tls:/tls:ro
    environment:
      <<: *settings
      LADA_ROLES: fetch
      LADA_STATS_HOST: fetch
      LADA_YTDLP_VERSION: ${LADA_YTDLP_VERSION:-}
      LADA_YTDLP_UPDATES: ${LADA_YTDLP_UPDATES:-}
      LADA_FETCH_PROXY: ${LADA_FETCH_PROXY:-}
      LADA_FETCH_PROXY_HOSTS: ${LADA_FETCH_PROXY_HOSTS:-}

  db:
    image: postgis/postgis:15-3.5
    restart: unless-stopped
    stop_grace_period: 1m
    shm_size: 256m
    # Each silo takes up to 20 connections.
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: lada
      POSTGRES_PASSWORD: ${LADA_DB_PASSWORD:?is needed in .env}
      POSTGRES_INITDB_ARGS: --data-checksums --encoding=UTF8 --locale=C
    healthcheck:
      # By TCP, on which it does not listen while it is still setting itself up.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, lada]
      interval: 3s
      retries: 100
    networks: [inside]
    volumes: ["database:/var/lib/postgresql/data"]

  navidrome:
    image: deluan/navidrome
    profiles: [navidrome]
    restart: unless-stopped
    environment:
      ND_BASEURL: /music
    networks: [applications]
    volumes:
      - ${LADA_ARCHIVE:?is needed in .env}/audio/music:/music:ro
      - navidrome:/data

  gitea:
    image: gitea/gitea
    profiles: [gitea]
    restart: unless-stopped
    environment:
      GITEA__server__ROOT_URL: ${LADA_PUBLIC_URL:-http://localhost:8080}/gitea/
      GITEA__server__DISABLE_SSH: "true"
    networks: [applications]
    volumes: ["gitea:/data"]

  piwigo:
    image: linuxserver/piwigo
    profiles: [piwigo]
    restart: unless-stopped
    networks: [applications]
    volumes:
      - piwigo:/config
      - piwigo-gallery:/gallery
      - ${LADA_ARCHIVE:?is needed in .env}/photos:/gallery/galleries/photos:ro

  piwigo-db:
    image: mariadb:lts
    profiles: [piwigo]
    restart: unless-stopped
    environment:
      MARIADB_RANDOM_ROOT_PASSWORD: "yes"
      MARIADB_DATABASE: piwigo
      MARIADB_USER: piwigo
      MARIADB_PASSWORD: ${PIWIGO_DB_PASSWORD:-}
    networks: [applications]
    volumes: ["piwigo-database:/var/lib/mysql"]

networks:
  inside: {internal: true}
  applications: {internal: true}
  outside: {}

volumes:
  cache: {}
  database: {}
  navidrome: {}
  gitea: {}
  piwigo: {}
  piwigo-gallery: {}
  piwigo-database: {}
