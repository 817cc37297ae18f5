using System.Text.Json;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Podcasts.Scanning;

/// <summary>What a recording's file says of itself. Stored as JSON.</summary>
/// <param name="Words">For searching.</param>
internal sealed partial record Recording(string Words)
{
    /// <summary>Stands between a recording's name and its extension in the copy without sponsors.</summary>
    public const string CopyMark = ".nosponsors";

    public const string ChaptersEnding = ".chapters.json";

    public string? Title { get; init; }

    public string? Date { get; init; }

    /// <summary>Cleaned HTML.</summary>
    public string? Notes { get; init; }

    public List<Chapter> Chapters { get; init; } = [];

    public Audio? Copy { get; init; }

    /// <summary>The date and the title in a name such as "2024-03-04 Hinges" or "news_20240304_0800".</summary>
    public static (DateTimeOffset? Date, string Title) ReadName(string stem)
    {
        var name = ReleaseNames.Readable(ArchivePath.Name(stem));
        var found = Dated().Match(name);
        var date = found.Success ? FeedDates.Parse(found.Result("${year}-${month}-${day} ${hour}:${minute}").TrimEnd(':')) : null;
        var rest = (date is null ? name : name.Remove(found.Index, found.Length)).Replace('_', ' ').Trim(' ', '-', '.', '–');
        return (date, Prose.Line(rest) ?? (date is { } day ? Formats.Day(day.Date) : name));
    }

    /// <summary>Podcasting 2.0's chapters, without those that are not meant for a table of contents.</summary>
    /// <exception cref="JsonException">It is no JSON.</exception>
    public static List<Chapter> ReadChapters(ReadOnlySpan<byte> json)
    {
        var lenient = new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        var listed = JsonElement.Parse(TextFiles.ToUtf8(json), lenient).Field("chapters").Items();
        return Chapter.ListFrom(listed.Where(chapter => chapter.Field("toc").ValueKind != JsonValueKind.False).Select(chapter => (
            chapter.Field("startTime").Number(),
            chapter.Field("title").Line(),
            WebAddresses.Parse(chapter.Field("url").Text())?.AbsoluteUri)));
    }

    [GeneratedRegex(
        """
        (?<![0-9]) (?<year>(19|20)[0-9]{2}) [-_.]? (?<month>[01][0-9]) [-_.]? (?<day>[0-3][0-9])
        ([-_\ T]? (?<hour>[01][0-9]|2[0-3]) [-_.:h]? (?<minute>[0-5][0-9]) ([-_.:]?[0-5][0-9])? (?!\ \p{L}))? (?![0-9])
        """,
        ReleaseNames.Spaced)]
    private static partial Regex Dated();
}
