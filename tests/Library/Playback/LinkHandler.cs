using System.Globalization;

namespace Lada.Tests.Library.Playback;

/// <summary>The Linux handler in a home folder of its own, downloaded and installed as the page says.</summary>
internal sealed class LinkHandler : IAsyncDisposable
{
    /// <summary>These play in real time, into nothing.</summary>
    public static readonly Dictionary<string, string[]> Players = new()
    {
        ["vlc"] =
            ["/usr/bin/vlc", "-I", "dummy", "-vv", "--play-and-exit", "--no-dbus", "--no-metadata-network-access", "-V", "dummy", "-A", "dummy"],
        ["mpv"] = ["/usr/bin/mpv", "--no-config", "--ytdl=no", "--vo=null", "--ao=null"],
    };

    public TempFolder Home { get; } = new();

    /// <summary>What the handler has last given its player.</summary>
    public string[] Arguments => File.ReadAllLines(Home["arguments"]);

    public async Task<LinkHandler> InstallAsync(LadaClient viewer)
    {
        await File.WriteAllTextAsync(Home["lada-vlc.sh"], await viewer.GetStringAsync("/setuplinks/lada-vlc.sh"));
        Assert.Contains("now open in VLC", await RunAsync("bash", Home["lada-vlc.sh"]));
        return this;
    }

    /// <summary>Puts a script in the player's place, which notes the handler's arguments and gives them to this command.</summary>
    public async Task UsePlayerAsync(string name, string[] command)
    {
        Directory.CreateDirectory(Home["bin"]);
        await File.WriteAllTextAsync(
            Home[$"bin/{name}"],
            $"""
            #!/bin/sh
            unset WAYLAND_DISPLAY
            echo $$ >"$HOME/player"
            printf '%s\n' "$@" >"$HOME/arguments"
            exec '{string.Join("' '", command)}' "$@"
            """);
        await Shell.RunAsync("chmod", "755", Home["bin"], Home[$"bin/{name}"]);
    }

    /// <summary>As on a machine that has only this player. It returns when the player has ended.</summary>
    public async Task<string> PlayAsync(string player, string link)
    {
        await UsePlayerAsync(player, Players[player]);
        foreach (var tool in new[] { "tr", "curl", "sleep", "mkdir" }.Where(tool => !File.Exists(Home[$"bin/{tool}"])))
        {
            File.CreateSymbolicLink(Home[$"bin/{tool}"], $"/usr/bin/{tool}");
        }

        // mpv counts being closed as a failure.
        return await RunAsync($"PATH={Home["bin"]}", "/bin/bash", "-c", """/bin/bash "$0" "$1" || true""", Home["lada-vlc.sh"], link);
    }

    public Task ClosePlayerAsync() =>
        Shell.RunAsync("sh", "-c", "kill -TERM $0", $"{int.Parse(File.ReadAllText(Home["player"]), CultureInfo.InvariantCulture)}");

    // xdg-open looks for a scheme's handler only where there is a display. No program here connects to it.
    public Task<string> RunAsync(params string[] command) => RealPlayers.RunAsViewerAsync(
        Home, [$"PATH={Home["bin"]}:/usr/bin:/bin", "WAYLAND_DISPLAY=none", "XDG_CURRENT_DESKTOP=X-Generic", .. command]);

    public ValueTask DisposeAsync() => Home.DisposeAsync();
}
