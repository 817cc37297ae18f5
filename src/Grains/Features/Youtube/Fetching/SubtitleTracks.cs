using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>Chooses among the subtitles that yt-dlp describes.</summary>
internal static partial class SubtitleTracks
{
    private const string Automatic = "automatic_captions";

    // YouTube makes such a track from the sound itself, for the original and for each dub. The others are translations.
    private const string OriginalEnding = "-orig";

    /// <summary>The tracks to fetch. An automatic one only stands in for a language that nobody has written.</summary>
    /// <param name="wanted">Language codes, among which "all" means every written track and the spoken language.</param>
    public static List<string> Choose(JsonElement video, string[] wanted)
    {
        var written = TracksIn(video, "subtitles");
        var automatic = TracksIn(video, Automatic);
        var spoken = SpokenLanguageOf(video, automatic);
        var languages = wanted.Select(language => language == "all" ? spoken : language).OfType<string>().ToList();
        var standIns = languages
            .Where(language => !written.Exists(track => IsIn(track, language)))
            .Select(language => automatic.Find(track => track.Equals(language, StringComparison.OrdinalIgnoreCase)));
        var chosen = written.Where(track => wanted.Contains("all") || languages.Exists(language => IsIn(track, language)));
        return [.. chosen.Union(standIns.OfType<string>())];
    }

    /// <summary>
    /// The description to download from. In a dubbed video, the track "en" also lists translations from each dub, and yt-dlp
    /// would take the last. So each track that has an original is replaced by that.
    /// </summary>
    public static string WithOriginalCaptions(JsonElement video)
    {
        var originals = TracksIn(video, Automatic).FindAll(IsOriginal);
        if (originals.Count == 0)
        {
            return video.GetRawText();
        }

        var description = JsonObject.Create(video)!;
        var tracks = description[Automatic]!;
        foreach (var original in originals)
        {
            tracks[LanguageOf(original)] = tracks[original]?.DeepClone();
        }

        return description.ToJsonString();
    }

    public static bool IsLanguage(string name) => Language().IsMatch(name);

    private static string? SpokenLanguageOf(JsonElement video, List<string> automatic)
    {
        var sound = video.Field("requested_formats").Items().LastOrDefault(stream => stream.Field("acodec").Text() != "none");
        var language = sound.Field("language").Line() ?? video.Field("language").Line();
        var originals = automatic.Where(IsOriginal).Select(LanguageOf).ToList();
        if (language is not null)
        {
            // The sound may say "en-US" where its track says "en", or "zh" where that says "zh-Hans".
            var plain = language.Split('-')[0];
            return originals.Find(original => IsIn(language, original)) ?? originals.Find(original => IsIn(original, plain)) ?? plain;
        }

        return originals.FirstOrDefault() ?? (automatic is [var only] ? only : null);
    }

    private static List<string> TracksIn(JsonElement video, string field)
    {
        var tracks = video.Field(field);
        if (tracks.ValueKind != JsonValueKind.Object)
        {
            return [];
        }

        var names = tracks.EnumerateObject().Select(track => track.Name);
        return [.. names.Where(name => name is not ("live_chat" or "rechat") && IsLanguage(name))];
    }

    private static bool IsOriginal(string track) => track.EndsWith(OriginalEnding, StringComparison.Ordinal);

    private static string LanguageOf(string original) => original[..^OriginalEnding.Length];

    private static bool IsIn(string track, string language) => $"{track}-".StartsWith($"{language}-", StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_-]{0,40}\z")]
    private static partial Regex Language();
}
