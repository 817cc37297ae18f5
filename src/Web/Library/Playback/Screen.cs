using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback;
using Lada.Grains.Platform.Text;

namespace Lada.Web.Library.Playback;

/// <summary>The browser's own player. Its page needs player.js for the rate, the skips and what follows.</summary>
internal sealed record Screen(string Source, string? Poster, IReadOnlyList<Subtitle> Subtitles, PlayOptions Options)
{
    public const string Script = "player.js";

    public IReadOnlyList<TimeRange> Skips { get; init; } = [];

    /// <summary>The page that plays on when this ends.</summary>
    public string? NextPage { get; init; }

    /// <summary>If set, the browser remembers under it where it has stopped.</summary>
    public string? ResumeKey { get; init; }

    /// <summary>For data-skips.</summary>
    public static string ListOf(IEnumerable<TimeRange> skips) =>
        string.Join(' ', skips.Select(skip => $"{PlayOptions.Number(skip.Start)}-{PlayOptions.Number(skip.End)}"));

    /// <summary>"0:10–0:25, 9:00–end".</summary>
    public static string Describe(IEnumerable<TimeRange> skips) => string.Join(", ", skips.Select(skip =>
        $"{Timestamps.Format(skip.Start)}–{(skip.End == TimeRange.ToTheEnd ? "end" : Timestamps.Format(skip.End))}"));

    public Library_Playback_Screen ToSlice() => new() { Model = this };
}
