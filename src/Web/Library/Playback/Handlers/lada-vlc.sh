#!/usr/bin/env bash
# Opens Lada's vlc:// links on Linux and macOS.
#   bash lada-vlc.sh             installs it for this user
#   bash lada-vlc.sh uninstall   removes it
#   bash lada-vlc.sh vlc://...   opens a link
# Any web page can open such a link. So only known servers and a few checked options pass, and no part of a link is run.
set -euo pipefail

server='@ORIGIN@'
home=${XDG_DATA_HOME:-$HOME/.local/share}/lada-links
launcher=${XDG_DATA_HOME:-$HOME/.local/share}/applications/lada-links.desktop
applet="$HOME/Applications/Lada Links.app"

fail() {
  echo "lada-vlc: $1" >&2
  if command -v notify-send >/dev/null; then notify-send "Lada" "$1" || true; fi
  exit 1
}

# Into $value.
decode() {
  local rest=${1//+/ } byte escape='^([^%]*)%([0-9A-Fa-f]{2})(.*)$'
  value=
  while [[ $rest =~ $escape ]]; do
    rest=${BASH_REMATCH[3]}
    printf -v byte '%b' "\\x${BASH_REMATCH[2]}"
    value+=${BASH_REMATCH[1]}$byte
  done
  value+=$rest
  value=${value//[$'\001'-$'\037']/ }
}

# Into $start, from "90", "1:30" or "1m30s".
read_start() {
  local colons='^(([0-9]{1,5}):)?([0-9]{1,4}):([0-9]{2})(\.[0-9]+)?$' units='^(([0-9]{1,5})h)?(([0-9]{1,6})m)?(([0-9]{1,8})(\.[0-9]+)?s?)?$'
  if [[ $1 =~ $colons ]]; then
    start=$((10#0${BASH_REMATCH[2]} * 3600 + 10#0${BASH_REMATCH[3]} * 60 + 10#0${BASH_REMATCH[4]}))${BASH_REMATCH[5]}
  elif [[ $1 =~ $units ]]; then
    start=$((10#0${BASH_REMATCH[2]} * 3600 + 10#0${BASH_REMATCH[4]} * 60 + 10#0${BASH_REMATCH[6]}))${BASH_REMATCH[7]}
  else
    fail "The link's t is no time."
  fi
}

open_link() {
  # Bytes, whatever the user's language: a title is put together from them.
  local LC_ALL=C
  local url=${1:6} scheme=http
  # Browsers turn "vlc://https://host" into "vlc://https//host".
  if [[ $url =~ ^(https?):?//(.*)$ ]]; then scheme=${BASH_REMATCH[1]} url=${BASH_REMATCH[2]}; fi
  [[ $url =~ ^([][A-Za-z0-9._:-]+)(/[^?#]*)(\?([^#]*))? ]] || fail "The link is no address."
  local path=${BASH_REMATCH[2]} query=${BASH_REMATCH[4]} origin
  origin=$scheme://$(tr '[:upper:]' '[:lower:]' <<<"${BASH_REMATCH[1]}")
  [[ $origin == "$server" ]] || grep -qsxF -- "$origin" "$home/servers" ||
    fail "Refused $origin, as the handler was set up for $server. Download it from that other server to allow it."

  local title='' language='' start='' rate='' subtitles='' resume='' kept='' pair value
  while [[ -n $query ]]; do
    pair=${query%%&*}
    query=${query:${#pair}+1}
    decode "${pair#*=}"
    case $pair in
      title= | audiolanguage= | t= | rate= | '') ;;
      title=*) title=$value ;;
      audiolanguage=*)
        [[ $value =~ ^[A-Za-z]{2,3}(-[A-Za-z0-9]+)*$ ]] || fail "The link's audiolanguage is no language."
        language=$value ;;
      t=*) read_start "$value" ;;
      rate=*)
        [[ $value =~ ^[0-9](\.[0-9]+)?$ ]] || fail "The link's rate is no number."
        rate=$value ;;
      sub=*)
        [[ $value =~ ^/[A-Za-z0-9._~%/-]+$ ]] || fail "The link's sub is no path on the server."
        subtitles+=${subtitles:+#}$origin$value ;;
      resume=*)
        [[ $value =~ ^[A-Za-z0-9_][A-Za-z0-9._~-]*$ ]] || fail "The link's resume is no item."
        resume=$value ;;
      *) kept+=${kept:+&}$pair ;;
    esac
  done

  # A link may begin with a token, which stands for the viewer's account.
  local token=''
  if [[ $path =~ ^/token/[^/]+ ]]; then token=${BASH_REMATCH[0]}; fi
  if [[ -n $resume && $path == *.m3u ]]; then
    kept+="${kept:+&}resume=$resume"
  elif [[ -n $resume ]]; then
    # The item's playlist knows the latest position. The link's own is as old as its page.
    path=$token/play/$resume.m3u
    start=''
  fi
  if ! command -v curl >/dev/null; then resume=''; fi
  play "$origin$path${kept:+?}$kept"
}

# Reads lines of "TIME LENGTH ADDRESS", and tells the server of one every two seconds, and of the last.
report() {
  local time length address latest=() sent='' due=0
  while read -r time length address; do
    # A player says 0 before it has gone to its start.
    [[ $address == *"$origin/"*\?item=* && $time =~ [1-9] ]] || continue
    latest=("$time" "$length" "$address")
    if ((SECONDS >= due)); then send_latest; fi
  done
  send_latest
}

send_latest() {
  [[ ${#latest[@]} -gt 0 && ${latest[*]} != "$sent" ]] || return 0
  sent=${latest[*]}
  curl --silent --output /dev/null --max-time 5 --request PUT --data-urlencode "time=${latest[0]}" \
    --data-urlencode "length=${latest[1]}" --data-urlencode "address=${latest[2]}" "$origin$token/play/progress" || sent=''
  due=$((SECONDS + 2))
}

# VLC answers on its standard output. The loop ends with VLC, when nothing reads its questions any more.
ask_vlc() {
  while printf '%s\n' status get_time get_length status 2>/dev/null; do sleep 1; done
}

# The numbers count only if VLC was at the same address before and after them.
read_vlc() {
  local line address='' numbers=() input='new input: (.*) \)' number='^[> ]*([0-9]+)[[:space:]]*$'
  while IFS= read -r line; do
    if [[ $line =~ $number ]]; then
      numbers+=("${BASH_REMATCH[1]}")
    elif [[ $line =~ $input ]]; then
      if [[ ${#numbers[@]} -eq 2 && ${BASH_REMATCH[1]} == "$address" ]]; then echo "${numbers[*]} $address"; fi
      address=${BASH_REMATCH[1]}
      numbers=()
    fi
  done
}

# mpv cuts its own status line to the width of a terminal, so a script says where it is.
write_mpv_script() {
  mkdir -p "$home"
  printf '%s\n' 'mp.add_periodic_timer(1, function()' \
    '  local time, length = mp.get_property_number("time-pos"), mp.get_property_number("duration", 0)' \
    '  if time then print(string.format("lada-at %d %d %s", math.floor(time), math.floor(length), mp.get_property("path"))) end' \
    'end)' >"$home/report.lua"
}

read_mpv() {
  local line status='lada-at ([0-9]+ [0-9]+ [[:print:]]+)'
  while IFS= read -r line; do
    if [[ $line =~ $status ]]; then echo "${BASH_REMATCH[1]}"; else echo "$line" >&2; fi
  done
}

play() {
  local vlc=() subtitle
  if command -v vlc >/dev/null; then
    vlc=(vlc)
  elif [[ -x /Applications/VLC.app/Contents/MacOS/VLC ]]; then
    vlc=(/Applications/VLC.app/Contents/MacOS/VLC)
  elif flatpak info org.videolan.VLC >/dev/null 2>&1; then
    vlc=(flatpak run org.videolan.VLC)
  elif command -v mpv >/dev/null; then
    local mpv=(mpv --force-window)
    # A playlist brings its subtitles to mpv by itself.
    while [[ $path != *.m3u && -n $subtitles ]]; do
      subtitle=${subtitles%%#*}
      subtitles=${subtitles:${#subtitle}+1}
      mpv+=("--sub-file=$subtitle")
    done
    mpv+=(${title:+"--force-media-title=$title"} ${language:+"--alang=$language"} ${start:+"--start=$start"} ${rate:+"--speed=$rate"})
    [[ -n $resume ]] || exec "${mpv[@]}" "$1"
    write_mpv_script
    "${mpv[@]}" --terminal --quiet "--script=$home/report.lua" "$1" 2>&1 </dev/null | read_mpv | report
    return
  else
    fail "Neither VLC nor mpv is installed."
  fi
  vlc+=(${title:+"--meta-title=$title"} ${language:+"--audio-language=$language"} ${start:+"--start-time=$start"})
  vlc+=(${rate:+"--rate=$rate"} ${subtitles:+"--input-slave=$subtitles"})
  [[ -n $resume ]] || exec "${vlc[@]}" "$1"
  "${vlc[@]}" --extraintf=cli "$1" < <(ask_vlc) | read_vlc | report
}

register_on_linux() {
  command -v xdg-mime >/dev/null || fail "Install xdg-utils, then run this again."
  local program=$home/lada-vlc
  [[ $program =~ ^[A-Za-z0-9/._-]+$ ]] || program=\"$program\"
  mkdir -p "${launcher%/*}" "${XDG_CONFIG_HOME:-$HOME/.config}"
  printf '%s\n' '[Desktop Entry]' 'Type=Application' 'Name=VLC (Lada links)' 'Icon=vlc' "Exec=$program %u" 'NoDisplay=true' \
    'MimeType=x-scheme-handler/vlc;' >"$launcher"
  xdg-mime default "${launcher##*/}" x-scheme-handler/vlc
  if command -v update-desktop-database >/dev/null; then update-desktop-database "${launcher%/*}"; fi
}

# macOS gives links only to applications, so a small one is made that calls this script.
register_on_macos() {
  mkdir -p "${applet%/*}"
  osacompile -o "$applet" -e 'on open location theLink' \
    -e "do shell script quoted form of \"$home/lada-vlc\" & \" \" & quoted form of theLink & \" >/dev/null 2>&1 &\"" -e 'end open location'
  plutil -replace CFBundleIdentifier -string local.lada.links "$applet/Contents/Info.plist"
  plutil -replace CFBundleURLTypes -json '[{"CFBundleURLName":"Lada","CFBundleURLSchemes":["vlc"]}]' "$applet/Contents/Info.plist"
  codesign --force --sign - "$applet"
  /System/Library/Frameworks/CoreServices.framework/Frameworks/LaunchServices.framework/Support/lsregister -f "$applet"
}

install_handler() {
  mkdir -p "$home"
  [[ $0 -ef $home/lada-vlc ]] || install -m 755 "$0" "$home/lada-vlc"
  grep -qsxF -- "$server" "$home/servers" || echo "$server" >>"$home/servers"
  if [[ $(uname) == Darwin ]]; then register_on_macos; else register_on_linux; fi
  echo "vlc:// links to $server now open in VLC."
}

case ${1:-install} in
  [Vv][Ll][Cc]://*) open_link "$1" ;;
  install) install_handler ;;
  uninstall) rm -rf "$home" "$launcher" "$applet" && echo "The handler is removed." ;;
  *) fail "Give a vlc:// link, install or uninstall." ;;
esac
