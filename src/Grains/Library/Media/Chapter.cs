using System.Text.Json;
using System.Text.Json.Serialization;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Media;

/// <summary>Stored as JSON.</summary>
[GenerateSerializer, Immutable, Alias("chapter")]
internal sealed record Chapter(double Start, string Title)
{
    /// <summary>In seconds. Anything above three years is a damaged number.</summary>
    public const double LongestDuration = 1e8;

    private const int MostChapters = 1_000;

    [Id(0), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Link { get; init; }

    public static List<Chapter> ListFrom(IEnumerable<(JsonElement Start, JsonElement Title)> chapters) =>
        ListFrom(chapters.Select(chapter => (chapter.Start.Number(), chapter.Title.Line(), (string?)null)));

    public static List<Chapter> ListFrom(IEnumerable<(double? Start, string? Title, string? Link)> chapters) =>
    [
        .. chapters
            .Where(chapter => chapter.Start <= LongestDuration)
            .OrderBy(chapter => chapter.Start)
            .Take(MostChapters)
            .Select((chapter, i) => new Chapter(chapter.Start!.Value, chapter.Title ?? $"Chapter {i + 1}") { Link = chapter.Link }),
    ];
}
