using System.Text.Json;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Media;

/// <summary>What ffprobe finds in a file. A size of 0 means that it has no moving picture.</summary>
internal sealed record MediaFacts(
    double Duration,
    int Width,
    int Height,
    bool HasSound,
    List<string> AudioLanguages,
    List<Chapter> Chapters,
    Dictionary<string, string> Tags)
{
    /// <summary>Players show it turned by a quarter, as when a phone was held upright.</summary>
    public bool IsTurned { get; init; }

    public static MediaFacts From(JsonElement report)
    {
        var streams = report.Field("streams").Items().ToList();
        var sounds = streams.Where(stream => stream.Field("codec_type").Text() == "audio").ToList();
        var picture = streams.FirstOrDefault(stream =>
            stream.Field("codec_type").Text() == "video" && stream.Field("disposition").Field("attached_pic").Number() != 1);
        var languages = sounds.Select(sound => sound.Field("tags").Field("language").Line());
        var chapters = report
            .Field("chapters")
            .Items()
            .Select(chapter => (chapter.Field("start_time"), chapter.Field("tags").Field("title")));

        // Ogg keeps a file's tags on its stream.
        var tagged = report.Field("format").Field("format_name").Text() == "ogg" ? sounds.FirstOrDefault() : report.Field("format");
        return new MediaFacts(
            report.Field("format").Field("duration").Number(Chapter.LongestDuration) ?? 0,
            (int)(picture.Field("width").Number(int.MaxValue) ?? 0),
            (int)(picture.Field("height").Number(int.MaxValue) ?? 0),
            sounds.Count > 0,
            [.. languages.OfType<string>().Where(language => language != "und").Distinct()],
            Chapter.ListFrom(chapters),
            TagsOf(tagged.Field("tags")))
        {
            IsTurned = picture.Field("side_data_list").Items().Any(data => data.Field("rotation").Text() is "90" or "-90" or "270"),
        };
    }

    private static Dictionary<string, string> TagsOf(JsonElement tags)
    {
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
}
