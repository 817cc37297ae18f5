# From the repository's root: docker build -f deploy/Dockerfile -t lada .

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
COPY --from=node:22-bookworm-slim /usr/local /usr/local
WORKDIR /source
COPY global.json Directory.Build.props Directory.Packages.props .editorconfig README.md ./
COPY src src
RUN dotnet publish src/Silo -c Release -o /opt/lada --disable-build-servers

# What data from an image on Debian 12 needs, and Debian 13 lacks. A database opens only with the PostgreSQL that made it,
# and osm2pgsql 2 cannot update a map that 1.8 has imported. Of their libraries, only those that Debian 13 has replaced are taken.
FROM debian:bookworm-slim AS bookworm
ARG DEBIAN_FRONTEND=noninteractive
RUN apt-get update \
    && apt-get install -y --no-install-recommends osm2pgsql postgresql-15 postgresql-15-postgis-3 postgresql-15-postgis-3-scripts
COPY deploy/keep-from-bookworm.sh /
RUN /keep-from-bookworm.sh /kept

FROM debian:trixie-slim
ARG DEBIAN_FRONTEND=noninteractive

# Lada makes its own database, so Debian's package need not make one.
# It also keeps a current yt-dlp in /data, with python3-venv. Debian's is only for the case that the package index is down.
RUN mkdir -p /etc/postgresql-common \
    && echo 'create_main_cluster = false' >/etc/postgresql-common/createcluster.conf \
    && apt-get update \
    && apt-get install -y --no-install-recommends -o Dpkg::Options::=--force-confold \
        ca-certificates curl ffmpeg git kiwix-tools libheif-examples libheif-plugin-libde265 libicu76 liblua5.3-0 postgresql-17 \
        postgresql-17-postgis-3 postgresql-17-postgis-3-scripts python3-venv rsync tini tzdata util-linux yt-dlp \
    && rm -rf /var/lib/apt/lists/*

# The build fails here if one of those programs lacks a library.
COPY --from=bookworm /kept /usr
RUN ldconfig \
    && ! ldd /usr/lib/postgresql/15/bin/* /usr/lib/postgresql/15/lib/postgis-3.so /usr/local/bin/osm2pgsql | grep 'not found'

COPY --from=mcr.microsoft.com/dotnet/aspnet:10.0 /usr/share/dotnet /usr/share/dotnet

COPY --from=build /opt/lada /opt/lada

# The folders are open to any user, so that the container can run as the owner of your archive.
RUN useradd --uid 1000 --create-home lada \
    && install -d -m 1777 /archive /cache /data \
    && ln -s /opt/lada/lada /usr/local/bin/

ENV DOTNET_ROOT=/usr/share/dotnet \
    LANG=C.UTF-8 \
    XDG_CACHE_HOME=/tmp/cache \
    LADA_ARCHIVE=/archive \
    LADA_DATA=/data \
    LADA_URLS=http://0.0.0.0:8080
USER 1000:1000
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=8s --start-period=5m CMD ["curl", "-fsS", "--noproxy", "*", "http://127.0.0.1:8080/healthz"]

# tini hands the signal to Lada alone, which then stops its programs and its database in order.
STOPSIGNAL SIGTERM
ENTRYPOINT ["tini", "--", "lada"]
CMD ["serve"]
