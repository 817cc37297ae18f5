# shellcheck shell=bash
# Sourced by the run scripts: finds what is missing and installs it.

missing_packages=()

# Installed only where the distribution has them.
wanted_packages=()

# need COMMAND PACKAGE...
need() {
  command -v "$1" >/dev/null 2>&1 || missing_packages+=("${@:2}")
}

# need_python MODULE PACKAGE
need_python() {
  /usr/bin/python3 -c "import $1" 2>/dev/null || missing_packages+=("$2")
}

need_postgres() {
  compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null ||
    compgen -G '/usr/pgsql-*/bin/initdb' >/dev/null ||
    need initdb postgresql
}

# PostGIS is packaged for each version of PostgreSQL: those that are installed, or else the one that apt would install.
need_postgis() {
  local folder version=
  for folder in /usr/lib/postgresql/*/bin/initdb; do
    [[ -e $folder ]] || continue
    version=${folder#/usr/lib/postgresql/} && version=${version%%/*}
    [[ -e /usr/share/postgresql/$version/extension/postgis.control ]] ||
      missing_packages+=("postgresql-$version-postgis-3" "postgresql-$version-postgis-3-scripts")
  done
  [[ -n $version || -e $(pg_config --sharedir 2>/dev/null)/extension/postgis.control ]] ||
    missing_packages+=(postgresql-postgis postgresql-postgis-scripts)
}

# Newer releases have libheif's decoder for HEIC in a package of its own, which Ubuntu does not install along with it.
need_heif() {
  command -v heif-dec >/dev/null || need heif-convert libheif-examples
  compgen -G '/usr/lib/*/libheif/plugins/libheif-libde265.so' >/dev/null || wanted_packages+=(libheif-plugin-libde265)
}

# Takes the wanted packages that apt knows for missing.
find_wanted() {
  local package
  for package in "${wanted_packages[@]}"; do
    if [[ $(LC_ALL=C apt-cache policy "$package" 2>/dev/null) =~ Candidate:\ [0-9] ]]; then
      missing_packages+=("$package")
    fi
  done
}

need_to_build_and_run() {
  if ! dotnet --list-sdks 2>/dev/null | grep '^10\.' >/dev/null; then
    echo "Lada needs the .NET 10 SDK, and dotnet on PATH. Install it (dotnet-sdk-10.0), then run this again." >&2
    exit 1
  fi
  need npm npm
  need ffmpeg ffmpeg
  need setpriv util-linux
  need setsid util-linux
}

# Lada installs its own yt-dlp with pip, which comes with Python's module venv.
need_pip() {
  python3 -c 'import ensurepip, venv' 2>/dev/null || missing_packages+=(python3-venv)
}

install_missing() {
  ((${#missing_packages[@]})) || find_wanted
  ((${#missing_packages[@]})) || return 0
  local as_root=()
  ((EUID == 0)) || as_root=(sudo)
  if ! command -v apt-get >/dev/null || ! command -v "${as_root[0]:-env}" >/dev/null; then
    echo "Install these packages (these are Debian's names), then run this again: ${missing_packages[*]}" >&2
    exit 1
  fi

  echo "Installing ${missing_packages[*]}…" >&2
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  # One broken source among the machine's lists need not stop an install from the others.
  "${apt[@]}" update || true
  find_wanted
  "${apt[@]}" install -y --no-install-recommends "${missing_packages[@]}" >/dev/null || return
  missing_packages=()
  wanted_packages=()
}
