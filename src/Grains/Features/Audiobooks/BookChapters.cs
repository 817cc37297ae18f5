using Lada.Grains.Library.Media;

namespace Lada.Grains.Features.Audiobooks;

/// <summary>Makes one table of contents from a book's files.</summary>
internal static class BookChapters
{
    /// <param name="files">The present ones, in order, each with its length and its own chapters.</param>
    public static List<Chapter> Of(List<(BookFile File, double Duration, List<Chapter> Chapters)> files)
    {
        if (files is [{ Chapters: [] }])
        {
            return [];
        }

        var tagsDiffer = files.DistinctBy(file => file.File.TaggedChapter).Count() == files.Count;
        var chapters = new List<Chapter>();
        double start = 0;
        foreach (var (file, duration, own) in files)
        {
            if (own is [])
            {
                chapters.Add(new Chapter(start, (tagsDiffer ? file.TaggedChapter : null) ?? file.Chapter));
            }

            chapters.AddRange(own.Select(chapter => chapter with { Start = start + chapter.Start }));
            start += duration;
        }

        return chapters;
    }
}
