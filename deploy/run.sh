#!/usr/bin/env bash
# Installs what is missing, builds Lada and runs it. The options are those of `lada serve`.
set -euo pipefail

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=deploy/packages.sh
source "$root/deploy/packages.sh"

need_to_build_and_run
has_own_database() { [[ -n ${LADA_DATABASE:-}${LADA_POSTGRES_BIN:-} && " $* " != *" --demo "* ]]; }
has_own_database "$@" || need_postgres
[[ -n ${LADA_YTDLP:-} ]] || need_pip
install_missing

# The distribution's yt-dlp is only for the case that Lada cannot install its own.
[[ -n ${LADA_YTDLP:-} ]] || need yt-dlp yt-dlp
need git git
need rsync rsync
need_heif
[[ -n ${LADA_KIWIX_SERVE:-}${LADA_PROXY__KIWIX:-} ]] || need kiwix-serve kiwix-tools
need osm2pgsql osm2pgsql
has_own_database "$@" || need_postgis
(install_missing) || echo "Lada runs without them; only its mirrors, its map, Kiwix and HEIC photos need them." >&2

"$root/deploy/build.sh"
exec "$root/artifacts/lada/lada" serve "$@"
