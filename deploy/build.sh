#!/usr/bin/env bash
# Builds artifacts/lada/lada, unless it is up to date with the source.
set -euo pipefail

cd "$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")"
mkdir -p artifacts
exec 9>artifacts/.build-lock
flock 9

stamp=$(find src global.json Directory.*.props -name node_modules -prune -o -type f -printf '%p %s %T@\n' | sort | cksum)
if [[ -x artifacts/lada/lada && $(cat artifacts/lada/.stamp 2>/dev/null) == "$stamp" ]]; then
  exit 0
fi

echo "Building Lada; the first time takes a few minutes…" >&2
# Into a new folder, as overwriting the files of a Lada that is running would crash it.
rm -rf artifacts/lada.new
DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_TieredPGO=0 \
  dotnet publish src/Silo -c Release -o artifacts/lada.new --disable-build-servers -v quiet >&2 9>&-
echo "$stamp" >artifacts/lada.new/.stamp
rm -rf artifacts/lada
mv artifacts/lada.new artifacts/lada
