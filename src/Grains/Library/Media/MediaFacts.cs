using System.Collections.ObjectModel;
using System.Text.Json;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Media;

/// <summary>What a video or sound file says of itself.</summary>
internal sealed record MediaFacts(double Duration, List<MediaStream> Streams, List<Chapter> Chapters, Dictionary<string, string> Tags)
{
    /// <summary>To the microsecond, as ffprobe gives it.</summary>
    public double Duration { get; init; } = Math.Round(Duration, 6);

    /// <summary>Players show it turned by a quarter, as when a phone was held upright.</summary>
    public bool IsTurned { get; init; }

    /// <summary>It holds a still picture. In process, a Matroska video is not searched for one.</summary>
    public bool HasCover { get; init; }

    /// <summary>
    /// Where the file says more than ffprobe reports: every artist of several, separated by semicolons, and the fields
    /// of a second kind of tag. They have the names of <see cref="Tags"/>, and are only read in process.
    /// </summary>
    public IReadOnlyDictionary<string, string> FullerTags { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>0 if it has no moving picture.</summary>
    public int Width => Picture?.Width ?? 0;

    public int Height => Picture?.Height ?? 0;

    public bool HasSound => Streams.Exists(stream => stream.Kind == StreamKind.Audio);

    public List<string> AudioLanguages =>
        [.. Streams.Where(stream => stream.Kind == StreamKind.Audio).Select(sound => sound.Language).OfType<string>().Distinct()];

    private MediaStream? Picture => Streams.Find(stream => stream.Kind == StreamKind.Video);

    /// <summary>Reads ffprobe's report.</summary>
    public static MediaFacts From(JsonElement report)
    {
        var streams = report.Field("streams").Items().ToList();
        var sound = streams.Find(stream => MediaStream.From(stream)?.Kind == StreamKind.Audio);
        var picture = streams.Find(stream => MediaStream.From(stream)?.Kind == StreamKind.Video);
        var chapters = report
            .Field("chapters")
            .Items()
            .Select(chapter => (chapter.Field("start_time").Number(), TitleOf(chapter), (string?)null));

        // Ogg keeps a file's tags on its stream.
        var tagged = report.Field("format").Field("format_name").Text() == "ogg" ? sound : report.Field("format");
        return new MediaFacts(
            report.Field("format").Field("duration").Number(Chapter.LongestDuration) ?? 0,
            [.. streams.Select(MediaStream.From).OfType<MediaStream>()],
            Chapter.ListFrom(chapters),
            TagsOf(tagged))
        {
            IsTurned = picture.Field("side_data_list").Items().Any(data => data.Field("rotation").Text() is "90" or "-90" or "270"),
            HasCover = streams.Exists(stream => stream.Field("disposition").Field("attached_pic").Number() == 1),
        };
    }

    /// <summary>The tags of a part of ffprobe's report, which spells their names as the file does.</summary>
    public static Dictionary<string, string> TagsOf(JsonElement part)
    {
        var tags = part.Field("tags");
        var found = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        if (tags.ValueKind == JsonValueKind.Object)
        {
            foreach (var tag in tags.EnumerateObject())
            {
                found[tag.Name] = tag.Value.Text() ?? "";
            }
        }

        return found;
    }

    private static string? TitleOf(JsonElement chapter) => Prose.Line(TagsOf(chapter).GetValueOrDefault("title"));
}
