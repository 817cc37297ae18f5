namespace Lada.Grains.Library.Playback;

/// <param name="Language">What stands between the video's name and the extension: "en", "de.forced", or nothing.</param>
[GenerateSerializer, Immutable, Alias("subtitle")]
internal sealed record Subtitle(string Language, string Path)
{
    private static readonly string[] Flags = ["forced", "default", "sdh", "cc"];

    public static bool IsOne(string name) => Extension(name) is ".srt" or ".vtt" or ".ass" or ".ssa";

    /// <summary>True if it is WebVTT, or can be turned into it with no loss.</summary>
    public static bool SuitsBrowsers(string name) => Extension(name) is ".srt" or ".vtt";

    /// <summary>"de" for "de.forced"; null if the name gives no language.</summary>
    public string? LanguageCode() => Words().FirstOrDefault(word => !Flags.Contains(word, StringComparer.OrdinalIgnoreCase));

    public bool IsForced() => Words().Contains("forced", StringComparer.OrdinalIgnoreCase);

    /// <summary>"en.srt": the same for its counterparts beside other episodes.</summary>
    public string Kind() => (Language + Extension(Path)).TrimStart('.');

    private string[] Words() => Language.Split('.', StringSplitOptions.RemoveEmptyEntries);

    private static string Extension(string name) => System.IO.Path.GetExtension(name).ToLowerInvariant();
}
