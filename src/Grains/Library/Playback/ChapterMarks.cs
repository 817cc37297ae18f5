using Lada.Grains.Library.Media;

namespace Lada.Grains.Library.Playback;

/// <summary>Chapters of a recording that has stretches to skip.</summary>
internal static class ChapterMarks
{
    public const string Skipped = "Sponsor";

    // A chapter any shorter is left from rounding.
    private const double Shortest = 0.5;

    /// <summary>Each skip as a chapter of its own, after which the one that it has interrupted goes on.</summary>
    /// <param name="title">Stands in for a first chapter where there is none.</param>
    public static List<Chapter> WithSkips(List<Chapter> chapters, IReadOnlyList<TimeRange> skips, string title) => skips.Count == 0
        ? chapters
        : [.. TimeRange.Between(skips).SelectMany(part => Within(chapters, part, title))
            .Concat(skips.Select(skip => new Chapter(skip.Start, Skipped)))
            .OrderBy(chapter => chapter.Start)];

    /// <summary>The chapters of a copy from which the skips were cut. One that lay wholly inside a skip is gone.</summary>
    public static List<Chapter> AfterCutting(List<Chapter> chapters, IReadOnlyList<TimeRange> skips)
    {
        var shifted = chapters.ConvertAll(chapter => chapter with { Start = Math.Round(Shift(chapter.Start), 3) });
        var end = skips is [.., { End: TimeRange.ToTheEnd } last] ? Shift(last.Start) : TimeRange.ToTheEnd;
        return [.. shifted.Where((chapter, i) => (i + 1 < shifted.Count ? shifted[i + 1].Start : end) - chapter.Start >= Shortest)];

        double Shift(double second) => second - skips.Sum(skip => Math.Max(0, Math.Min(skip.End, second) - skip.Start));
    }

    private static IEnumerable<Chapter> Within(List<Chapter> chapters, TimeRange part, string title)
    {
        var current = chapters.FindLast(chapter => chapter.Start < part.Start + Shortest) ?? new Chapter(0, title);
        return chapters.Where(chapter => chapter.Start >= part.Start + Shortest && chapter.Start <= part.End - Shortest)
            .Prepend(current with { Start = part.Start });
    }
}
