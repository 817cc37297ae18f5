namespace Lada.Grains.Library.Playback;

/// <param name="Language">What stands between the video's name and the extension: "en", "de.forced", or nothing.</param>
[GenerateSerializer, Immutable, Alias("subtitle")]
internal sealed record Subtitle(string Language, string Path)
{
    public static bool IsOne(string name) => Extension(name) is ".srt" or ".vtt" or ".ass" or ".ssa";

    /// <summary>True if it is WebVTT, or can be turned into it.</summary>
    public static bool SuitsBrowsers(string name) => Extension(name) is ".srt" or ".vtt";

    /// <summary>"en.srt": the same for its counterparts beside other episodes.</summary>
    public string Kind() => (Language + Extension(Path)).TrimStart('.');

    private static string Extension(string name) => System.IO.Path.GetExtension(name).ToLowerInvariant();
}
