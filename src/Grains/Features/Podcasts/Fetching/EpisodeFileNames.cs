using System.Globalization;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;

namespace Lada.Grains.Features.Podcasts.Fetching;

/// <summary>What episodes and their folders are called.</summary>
internal static class EpisodeFileNames
{
    /// <summary>"2024-03-04 Hinges", and at the second try "2024-03-04 Hinges (2)".</summary>
    public static string StemOf(Entry entry, int attempt)
    {
        var title = ReadableNames.From(entry.Title)
            ?? ReadableNames.From(Path.GetFileNameWithoutExtension(OriginalName(entry)))
            ?? "Episode";
        return ReadableNames.Numbered(string.Create(CultureInfo.InvariantCulture, $"{entry.Date:yyyy-MM-dd} {title}"), attempt);
    }

    public static string FolderOf(string? title, int attempt) => ReadableNames.Numbered(ReadableNames.From(title) ?? "Podcast", attempt);

    public static string ExtensionOf(Entry entry) =>
        MediaTypes.IsPlayable(OriginalName(entry)) ? Path.GetExtension(OriginalName(entry)).ToLowerInvariant()
        : entry.Type?.StartsWith("video/", StringComparison.Ordinal) == true ? ".mp4"
        : entry.Type?.Contains("opus", StringComparison.Ordinal) == true ? ".opus"
        : ".mp3";

    /// <summary>The names in its address, from the host down.</summary>
    public static string[] PathOf(Entry entry) => Array.ConvertAll(new Uri(entry.Url).AbsolutePath.Split('/'), Uri.UnescapeDataString);

    private static string OriginalName(Entry entry) => PathOf(entry)[^1];
}
