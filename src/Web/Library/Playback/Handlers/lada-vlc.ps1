# Opens Lada's vlc:// links on Windows.
#   lada-vlc.ps1             installs it for this user
#   lada-vlc.ps1 uninstall   removes it
#   lada-vlc.ps1 vlc://...   opens a link
# Any web page can open such a link. So only known servers and a few checked options pass, and no part of a link is run.
$ErrorActionPreference = 'Stop'

$server = '@ORIGIN@'
$folder = Join-Path $env:LOCALAPPDATA 'LadaLinks'
$servers = Join-Path $folder 'servers.txt'
$scheme = 'HKCU:\Software\Classes\vlc'

function Get-Servers {
    @($server) + @(if (Test-Path -LiteralPath $servers) { Get-Content -LiteralPath $servers })
}

function Find-Vlc {
    $places = @($env:ProgramFiles, ${env:ProgramFiles(x86)} | Where-Object { $_ } | ForEach-Object { Join-Path $_ 'VideoLAN\VLC\vlc.exe' })
    $found = @(Get-Command ($places + 'vlc') -CommandType Application -ErrorAction SilentlyContinue)
    if (-not $found) { throw 'VLC is not installed.' }
    $found[0].Source
}

# From "90", "1:30" or "1m30s".
function Read-Start([string] $text) {
    $colons = '^((?<h>[0-9]{1,5}):)?(?<m>[0-9]{1,4}):(?<s>[0-9]{2})(?<part>\.[0-9]+)?\z'
    $units = '^((?<h>[0-9]{1,5})h)?((?<m>[0-9]{1,6})m)?((?<s>[0-9]{1,8})(?<part>\.[0-9]+)?s?)?\z'
    if (-not ($text -match $colons -or $text -match $units)) { throw "The link's t is no time." }
    "$([long] $Matches['h'] * 3600 + [long] $Matches['m'] * 60 + [long] $Matches['s'])$($Matches['part'])"
}

function Assert-Form([string] $name, [string] $value, [string] $pattern) {
    if ($value -cnotmatch $pattern) { throw "The link's $name has the wrong form." }
    $value
}

function Find-FreePort {
    $listener = New-Object Net.Sockets.TcpListener ([Net.IPAddress]::Loopback, 0)
    $listener.Start()
    $listener.LocalEndpoint.Port
    $listener.Stop()
}

# Tells the server every two seconds where VLC is, until VLC ends.
function Send-Positions($vlc, [int] $port, [string] $password, [string] $origin, [string] $token) {
    $headers = @{ Authorization = 'Basic ' + [Convert]::ToBase64String([Text.Encoding]::ASCII.GetBytes(":$password")) }
    $sent = ''
    while (-not $vlc.WaitForExit(2000)) {
        try {
            $status = (Invoke-RestMethod "http://127.0.0.1:$port/requests/status.xml" -Headers $headers -TimeoutSec 5).root
            $playlist = Invoke-RestMethod "http://127.0.0.1:$port/requests/playlist.xml" -Headers $headers -TimeoutSec 5
            $address = "$($playlist.SelectSingleNode("//leaf[@id='$([int] $status.currentplid)']").uri)"

            # A player says 0 before it has gone to its start.
            $isOwn = $address.StartsWith("$origin/") -and $address.Contains('?item=')
            if ($isOwn -and [int] $status.time -gt 0 -and "$($status.time) $address" -ne $sent) {
                $fields = @{ time = $status.time; length = $status.length; address = $address }
                $form = 'application/x-www-form-urlencoded'
                [void] (Invoke-RestMethod "$origin$token/play/progress" -Method Put -ContentType $form -Body $fields -TimeoutSec 5)
                $sent = "$($status.time) $address"
            }
        }
        catch {
            # VLC may be starting or the server away, and the film plays on either way.
            continue
        }
    }
}

function Open-Link([string] $link) {
    # Browsers turn "vlc://https://host" into "vlc://https//host".
    if ($link -notmatch '^vlc://((?<scheme>https?):?//)?(?<host>[A-Za-z0-9._:\[\]-]+)(?<path>/[^?#]*)(\?(?<query>[^#]*))?') {
        throw 'The link is no address.'
    }
    $parts = $Matches
    $origin = "$(if ($parts['scheme']) { $parts['scheme'] } else { 'http' })://$($parts['host'])".ToLowerInvariant()
    if ((Get-Servers) -notcontains $origin) {
        throw "Refused $origin, as the handler was set up for $server. Download it from that other server to allow it."
    }

    $options, $subtitles, $kept = @(), @(), @()
    $resume = ''
    foreach ($pair in "$($parts['query'])".Split('&') | Where-Object { $_ -notmatch '^((title|audiolanguage|t|rate)=)?\z' }) {
        $name, $value = $pair -split '=', 2
        $value = [Uri]::UnescapeDataString("$value".Replace('+', ' ')) -replace '[\x00-\x1f]', ' '
        switch -CaseSensitive ($name) {
            'title' { $options += "--meta-title=$value" }
            'audiolanguage' { $options += '--audio-language=' + (Assert-Form $name $value '^[A-Za-z]{2,3}(-[A-Za-z0-9]+)*\z') }
            't' { $options += '--start-time=' + (Read-Start $value) }
            'rate' { $options += '--rate=' + (Assert-Form $name $value '^[0-9](\.[0-9]+)?\z') }
            'sub' { $subtitles += $origin + (Assert-Form $name $value '^/[A-Za-z0-9._~%/-]+\z') }
            'resume' { $resume = Assert-Form $name $value '^[A-Za-z0-9_][A-Za-z0-9._~-]*\z' }
            default { $kept += $pair }
        }
    }
    if ($subtitles) { $options += '--input-slave=' + ($subtitles -join '#') }

    # A link may begin with a token, which stands for the viewer's account.
    $path = $parts['path']
    $token = [regex]::Match($path, '^/token/[^/]+').Value
    if ($resume -and $path.EndsWith('.m3u')) {
        $kept += "resume=$resume"
    }
    elseif ($resume) {
        # The item's playlist knows the latest position. The link's own is as old as its page.
        $path = "$token/play/$resume.m3u"
        $options = @($options | Where-Object { -not $_.StartsWith('--start-time=') })
    }

    # A program with a window has no standard output on Windows, so VLC is asked through its web interface.
    $port = Find-FreePort
    $password = [Guid]::NewGuid().ToString('N')
    if ($resume) { $options += '--extraintf=http', '--http-host=127.0.0.1', "--http-port=$port", "--http-password=$password" }
    $options += $origin + $path + $(if ($kept) { '?' + ($kept -join '&') })

    # A program gets one line and splits it itself: quotes, and the backslashes before them, must be escaped.
    $start = New-Object Diagnostics.ProcessStartInfo (Find-Vlc)
    $start.Arguments = ($options | ForEach-Object { '"' + ($_ -replace '(\\*)"', '$1$1\"' -replace '(\\+)\z', '$1$1') + '"' }) -join ' '
    $start.UseShellExecute = $false
    $vlc = [Diagnostics.Process]::Start($start)
    if ($resume) { Send-Positions $vlc $port $password $origin $token }
}

function Install-Handler {
    $script = Join-Path $folder 'lada-vlc.ps1'
    [void] (New-Item -ItemType Directory -Force -Path $folder)
    Set-Content -LiteralPath $servers -Value (Get-Servers | Select-Object -Unique)
    if ($PSCommandPath -ne $script) { Copy-Item -LiteralPath $PSCommandPath -Destination $script -Force }
    $powershell = Join-Path $env:SystemRoot 'System32\WindowsPowerShell\v1.0\powershell.exe'
    [void] (New-Item -Force -Path $scheme -Value 'URL:VLC (Lada links)')
    [void] (New-ItemProperty -Force -Path $scheme -Name 'URL Protocol' -Value '')
    [void] (New-Item -Force -Path "$scheme\shell\open\command" `
        -Value "`"$powershell`" -NoProfile -ExecutionPolicy Bypass -WindowStyle Hidden -File `"$script`" `"%1`"")
    "vlc:// links to $server now open in VLC."
}

try {
    if ($args.Count -eq 0 -or "$args" -eq 'install') { Install-Handler }
    elseif ("$args" -eq 'uninstall') { Remove-Item -Recurse -Force -LiteralPath $scheme, $folder; 'The handler is removed.' }
    elseif ($args.Count -eq 1) { Open-Link $args[0] }
    else { throw 'Give a vlc:// link, install or uninstall.' }
}
catch {
    [Console]::Error.WriteLine("lada-vlc: $_")
    # Its window is hidden when a browser starts it.
    if ($env:OS -eq 'Windows_NT') { [void] (New-Object -ComObject WScript.Shell).Popup("$_", 15, 'Lada') }
    exit 1
}
