namespace Lada.Tests.Library.Checksums;

/// <summary>Real files of many containers, with noise in them so that a cut falls anywhere.</summary>
internal static class SampleFiles
{
    public static readonly string[] Videos = [".mkv", ".webm", ".mp4", ".mov", ".avi", ".wmv"];
    public static readonly string[] Sounds = [".mp3", ".flac", ".ogg", ".opus", ".m4a", ".wav", ".aiff"];
    public static readonly string[] Pictures = [".jpg", ".png", ".webp", ".tiff"];

    private static readonly Lazy<Task<Dictionary<string, byte[]>>> Made = new(MakeAsync);

    public static async Task<byte[]> OfAsync(string extension) => (await Made.Value)[extension];

    private static async Task<Dictionary<string, byte[]>> MakeAsync()
    {
        await using var folder = new TempFolder();
        string[] videos = [.. Videos, ".ts", ".frag.mp4"];
        List<string> command =
        [
            "ffmpeg", "-v", "error", "-f", "lavfi", "-i", "anoisesrc=d=2:r=48000:seed=1", "-f", "lavfi", "-i", "testsrc2=d=1:s=160x90:r=10",
            .. videos.SelectMany(extension => (string[])["-map", "1", "-map", "0", .. OptionsOf(extension), folder["a" + extension]]),
            .. Sounds.SelectMany(extension => new[] { "-map", "0", folder["a" + extension] }),
            "-map", "0", "-write_xing", "0", folder["a.plain.mp3"],
            .. Pictures.SelectMany(extension => new[] { "-map", "1", "-frames:v", "1", folder["a" + extension] }),
        ];
        await Shell.RunAsync([.. command]);
        return Directory.GetFiles(folder.Path).ToDictionary(file => Path.GetFileName(file)[1..], File.ReadAllBytes);

        static string[] OptionsOf(string extension) => extension switch
        {
            ".webm" => ["-c:v", "libvpx", "-deadline", "realtime"],
            ".mp4" => ["-movflags", "+faststart"],
            ".frag.mp4" => ["-g", "2", "-movflags", "+frag_keyframe+empty_moov"],
            _ => [],
        };
    }
}
