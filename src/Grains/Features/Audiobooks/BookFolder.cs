using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Audiobooks;

/// <summary>What is known of one file of a book. Stored as JSON.</summary>
/// <param name="Chapter">Its name in the book's table of contents, unless it has chapters of its own.</param>
internal sealed record BookFile(BookFacts Book, string Chapter)
{
    /// <summary>Its title tag, which is the better name for the chapter unless other files have the same.</summary>
    public string? TaggedChapter { get; init; }

    /// <summary>The names do not say which book it belongs to, so its album tag does.</summary>
    public bool IsPlacedByTags { get; init; }

    /// <summary>It may well be a whole book, as an m4b file or a loose one is.</summary>
    public bool MayBeWhole { get; init; }
}

/// <summary>Where a file's name puts it.</summary>
/// <param name="Slot">Equal for the files of one book.</param>
/// <param name="Home">The folder whose picture is the book's cover; null if it shares its folder with other books.</param>
internal sealed record BookPlace(string Slot, int Part, string? Home, BookFile File);

/// <summary>Says from names alone which books the sound files of one folder are, and in which order they play.</summary>
internal static class BookFolder
{
    /// <summary>A part's number is made of its disc, its track tag where that counts, and its place by name.</summary>
    public const int PartsPerDisc = 1_000_000;

    public const int PartsPerTrack = 1_000;

    // In a slot it stands between the book's place and what tells it from other books there.
    private const char TitleMark = '\n';

    /// <param name="below">The folder's names, from the library's top down.</param>
    /// <returns>One for each name, in the same order.</returns>
    public static List<BookPlace> Read(string folder, string[] below, List<string> fileNames)
    {
        var folders = Array.ConvertAll(below, ReleaseNames.Readable);
        var disc = folders is [.., var last] ? BookNames.ReadDisc(last) : null;
        var home = disc is null ? folder : ArchivePath.Parent(folder);
        if (disc is { } found)
        {
            // "Author/Title CD1" names the book itself, and "Title/CD1" lies in the book's folder.
            var repeatsTitle = folders.Length > 1 && ReleaseNames.Key(found.Title) == ReleaseNames.Key(folders[^2]);
            var namesTheBook = found.Title.Length > 0 && !repeatsTitle;
            folders = namesTheBook ? [.. folders[..^1], found.Title] : folders[..^1];
            home = namesTheBook ? folder : home;
        }

        var ordered = fileNames.OrderBy(name => Folding.SortKey(ReleaseNames.Stem(name)), StringComparer.Ordinal).ToList();
        var wholes = fileNames.FindAll(name => MayBeWhole(name, isLoose: below.Length == 0));
        var chapters = fileNames.Except(wholes).ToList();
        var isShared = wholes.DistinctBy(TitleKeyOf).Count() > 1 || below.Length == 0;
        var areNumbered = chapters.TrueForAll(name => BookNames.IsNumbered(ReleaseNames.Stem(name)));
        var shelf = $"{(disc is null ? folder : ArchivePath.Parent(folder))} {ReleaseNames.Key(folders.LastOrDefault() ?? "")}";
        return fileNames.ConvertAll(name =>
        {
            var isWhole = wholes.Contains(name);

            // A file by itself in its author's folder is named after its book.
            var isNamedByFile = folders.Length == 0 || (isWhole && (isShared || IsInAuthorsFolder(folders, name)));
            var facts = BookNames.Read(isNamedByFile ? [.. folders, ReleaseNames.Stem(name)] : folders);
            var file = new BookFile(facts, BookNames.ChapterOf(ReleaseNames.Stem(name)))
            {
                IsPlacedByTags = isWhole || !areNumbered,
                MayBeWhole = isWhole,
            };
            var part = ((disc?.Number ?? 0) * PartsPerDisc) + ordered.IndexOf(name) + 1;
            var slot = $"{shelf}{TitleMark}{(isWhole ? $"whole {TitleKeyOf(name)}" : "")}";
            return new BookPlace(slot, part, isShared && isWhole ? null : home, file);
        });
    }

    /// <summary>The slot for a file in the same place whose tags name its book.</summary>
    public static string SlotWithAlbum(string slot, BookFile file, string album)
    {
        // An m4b file and the mp3 files beside it are two editions, and not parts of one.
        var shelf = slot[..slot.LastIndexOf(TitleMark)];
        return $"{shelf}{TitleMark}{(file.MayBeWhole ? "whole " : "")}{ReleaseNames.Key(album)}";
    }

    private static bool IsM4b(string name) => name.EndsWith(".m4b", StringComparison.OrdinalIgnoreCase);

    // Loose files that begin with a number are the chapters of one book.
    private static bool MayBeWhole(string name, bool isLoose) => IsM4b(name) || (isLoose && !char.IsAsciiDigit(name[0]));

    // It is equal for "The Marsh - Part 1" and "The Marsh - Part 2".
    private static string TitleKeyOf(string name) => ReleaseNames.Key(BookNames.TidyTitle(ReleaseNames.Stem(name)) ?? "");

    private static bool IsInAuthorsFolder(string[] folders, string name) =>
        folders is [var only] && !ReleaseNames.Key(only).Contains(TitleKeyOf(name), StringComparison.Ordinal);
}
