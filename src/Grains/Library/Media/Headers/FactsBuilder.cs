using System.Globalization;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Media.Headers;

/// <summary>Collects what a reader finds.</summary>
internal sealed class FactsBuilder
{
    /// <summary>ffprobe refuses a file with more than a thousand, and real files have far fewer.</summary>
    public const int MostStreams = 250;

    /// <summary>In seconds.</summary>
    public double Duration { get; set; }

    public bool IsTurned { get; set; }

    public bool HasCover { get; set; }

    public List<MediaStream> Streams { get; } = [];

    public List<ChapterMark> Chapters { get; } = [];

    public Dictionary<string, string> Tags { get; } = TagNames.NewTags();

    public Dictionary<string, string> FullerTags { get; } = TagNames.NewTags();

    public bool HasVideo => Streams.Exists(stream => stream.Kind == StreamKind.Video);

    /// <summary>A stream's language as <see cref="MediaStream"/> has it.</summary>
    public static string? LanguageOf(string? stated)
    {
        var language = Prose.Line(stated);
        return language == "und" ? null : language;
    }

    /// <summary>Adds the one stream of a sound file.</summary>
    public void AddSound(string codec, int channels) =>
        Streams.Add(new MediaStream(0, StreamKind.Audio, codec) { Channels = channels });

    public void SetCreationTime(DateTime utc) =>
        Tags["creation_time"] = utc.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture);

    /// <summary>Null if a fact is missing that every sound file or video has.</summary>
    public MediaFacts? Build()
    {
        var hasDuration = Duration is > 0 and <= Chapter.LongestDuration;
        if (!hasDuration || Streams.Count == 0 || !Streams.TrueForAll(IsComplete))
        {
            return null;
        }

        return new MediaFacts(Duration, Streams, ListChapters(), Tags)
        {
            IsTurned = IsTurned,
            HasCover = HasCover,
            FullerTags = FullerTags,
        };
    }

    private static bool IsComplete(MediaStream stream) => stream.Kind switch
    {
        StreamKind.Video => stream is { Width: > 0 and <= ushort.MaxValue, Height: > 0 and <= ushort.MaxValue },
        StreamKind.Audio => stream.Channels is > 0 and <= 64,
        _ => true,
    };

    private List<Chapter> ListChapters()
    {
        if (Chapters.Count == 0)
        {
            return [];
        }

        // ffprobe reports times to the microsecond.
        return Chapter.ListFrom(
            Chapters.Select(mark => ((double?)Math.Round(mark.Start, 6), Prose.Line(mark.Title), (string?)null)));
    }
}

/// <param name="Id">By which other parts of the file refer to it.</param>
/// <param name="Start">In seconds.</param>
internal sealed record ChapterMark(long Id, double Start, string? Title);
