#!/usr/bin/env bash
# Installs what is missing, builds Lada and runs it. The options are those of `lada serve`.
set -euo pipefail

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=deploy/packages.sh
source "$root/deploy/packages.sh"

need_to_build_and_run
[[ -n ${LADA_DATABASE:-}${LADA_POSTGRES_BIN:-} && " $* " != *" --demo "* ]] || need_postgres
install_missing

"$root/deploy/build.sh"
exec "$root/artifacts/lada/lada" serve "$@"
