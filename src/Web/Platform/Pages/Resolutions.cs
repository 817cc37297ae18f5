namespace Lada.Web.Platform.Pages;

internal static class Resolutions
{
    /// <summary>"4K", "1080p": the usual name of a size, in either orientation. Null where it has none.</summary>
    public static string? Name(int width, int height) => (Math.Max(width, height), Math.Min(width, height)) switch
    {
        (7680, > 3000 and <= 4320) => "8K",
        (3840 or 4096, > 1500 and <= 2160) or (2880, 2160) => "4K",
        (2560, > 1000 and <= 1440) => "1440p",
        (1920, > 750 and <= 1080) => "1080p",
        (1280, > 500 and <= 720) => "720p",
        var (longer, shorter) when shorter is 144 or 240 or 360 or 480 or 720 or 1080 or 1440 && longer <= shorter * 2 => $"{shorter}p",
        _ => null,
    };

    /// <summary>"4K (3840x2160)", or just "3840x1080".</summary>
    public static string InFull(int width, int height) =>
        Name(width, height) is { } name ? $"{name} ({width}x{height})" : $"{width}x{height}";
}
