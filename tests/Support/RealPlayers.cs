namespace Lada.Tests.Support;

/// <summary>
/// Runs VLC and mpv so that they decode into a file instead of a window. A clock video's brightness counts its seconds,
/// so the file shows which of them were played.
/// </summary>
internal static class RealPlayers
{
    private const int FrameBytes = 160 * 90 * 3 / 2;
    private const int Black = 20;
    private const int Step = 4;

    /// <summary>A video that shows the numbers from <paramref name="first"/> on, one each second, up to 50.</summary>
    /// <remarks>Decoding into a file keeps the frames from a seek point up to the start time, so every frame is made one.</remarks>
    public static Task AddClockAsync(this TestArchive archive, string path, int seconds, int first = 0, params string[] options) =>
        archive.AddMediaAsync(path, seconds,
            ["-vf", $"geq=lum={Black}+{Step}*({first}+floor(T)):cb=128:cr=128", "-g", "1", "-cluster_time_limit", "50", .. options]);

    /// <summary>What to put before VLC's arguments.</summary>
    public static string[] Vlc(TempFolder folder) =>
    [
        "/usr/bin/vlc", "-I", "dummy", "-vv", "--play-and-exit", "--no-dbus", "--no-metadata-network-access", "--no-sout-audio",
        $"--sout=#transcode{{vcodec=I420}}:std{{access=file{{append}},mux=raw,dst={folder["played.yuv"]}}}",
    ];

    /// <summary>VLC refuses to run as root.</summary>
    public static async Task<string> RunAsViewerAsync(TempFolder home, params string[] command)
    {
        await Unprivileged.OwnAsync(home.Path);
        return await Shell.RunAsync(
            [.. Unprivileged.Prefix, "env", "-i", "PATH=/usr/bin:/bin", $"HOME={home.Path}", "LC_ALL=C.UTF-8", .. command]);
    }

    /// <param name="player">"vlc" or "mpv".</param>
    public static async Task<Played> PlayAsync(string player, params string[] arguments)
    {
        await using var folder = new TempFolder();
        string[] mpv = ["mpv", "--no-config", "--ytdl=no", "--no-audio", "--of=rawvideo", "--ovc=rawvideo", $"--o={folder["played.yuv"]}"];
        return Read(folder, await RunAsViewerAsync(folder, [.. player == "vlc" ? Vlc(folder) : mpv, .. arguments]));
    }

    public static Played Read(TempFolder folder, string log) => new(
        [.. File.ReadAllBytes(folder["played.yuv"]).Chunk(FrameBytes)
            .Select(frame => (int)Math.Round((frame[0] - Black) / (double)Step))], log);
}

/// <param name="Frames">The number that each frame showed; there are ten a second.</param>
internal sealed record Played(List<int> Frames, string Log)
{
    /// <summary>The numbers that were shown for most of a second. Players cut a frame or two beside the mark.</summary>
    public int[] Seconds => [.. Frames.CountBy(number => number).Where(second => second.Value > 3).Select(second => second.Key)];
}
