#!/usr/bin/env bash
# For the Dockerfile: copies Debian 12's PostgreSQL 15, its PostGIS and osm2pgsql into a folder that is laid over Debian 13's /usr.
set -euo pipefail

kept=$1
mkdir -p "$kept"/{lib/postgresql,share/postgresql,local/bin,local/lib}

cp -a /usr/lib/postgresql/15 "$kept/lib/postgresql/"
cp -a /usr/share/postgresql/15 "$kept/share/postgresql/"
cp /usr/bin/osm2pgsql "$kept/local/bin/"

# Some links lead out of these folders, through /etc/alternatives.
find "$kept" -type l -lname '/*' | while read -r link; do
  cp --remove-destination "$(readlink -f "$link")" "$link"
done

# PostgreSQL runs without its compiler for queries, which would need all of LLVM.
rm -rf "$kept"/lib/postgresql/15/lib/{bitcode,llvmjit*}

cp -L /usr/lib/*-linux-gnu/{libicu{data,i18n,uc}.so.72,lib{lber,ldap}-2.5.so.0,libboost_filesystem.so.1.74.0} \
  "$kept/local/lib/"
