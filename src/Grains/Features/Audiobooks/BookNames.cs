using System.Text.RegularExpressions;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Text;
using static Lada.Grains.Library.Items.ReleaseNames;

namespace Lada.Grains.Features.Audiobooks;

/// <summary>Reads the names of an audiobook's folders and files.</summary>
internal static partial class BookNames
{
    /// <summary>For "CD 2", "Part 2 of 5" and "The Marsh (Disc 2)": the number, and what stands before it.</summary>
    public static (string Title, int Number)? ReadDisc(string name)
    {
        var disc = Disc().Match(name);
        return disc.Success ? (name[..disc.Index], disc.Number("number")!.Value) : null;
    }

    /// <summary>"The Marsh" for "The Marsh (Unabridged), Disc 2". Null if nothing is left.</summary>
    public static string? TidyTitle(string? title) =>
        Prose.Line(Edition().Replace(ReadDisc(title ?? "")?.Title ?? title ?? "", ""), 200);

    /// <summary>True if the name says where the file comes in its book.</summary>
    public static bool IsNumbered(string stem) => stem.Any(char.IsAsciiDigit);

    /// <summary>
    /// Reads "Author/Title", "Author/Series/2 - Title (1999) {Narrator}" and "Author - Title".
    /// </summary>
    /// <param name="names">The folders from the library's top down, and last the book's own name.</param>
    public static BookFacts Read(string[] names)
    {
        var own = names[^1];
        var narrator = Narrator().Match(own);
        var year = Year().Match(own);
        var title = Year().Replace(Bracketed().Replace(own, " "), " ").Replace('_', ' ').Trim();
        var author = names.Length > 1 ? names[0] : null;
        var series = names.Length > 2 ? names[^2] : null;
        var number = series is null ? Match.Empty : NumberInSeries().Match(title);
        title = title[number.Length..];
        if (title.Split(" - ", 2) is [var before, var after] && IsAuthor(before, author))
        {
            author = before;
            title = after;
        }

        return new BookFacts
        {
            Title = TidyTitle(title) ?? Prose.Line(own, 200) ?? "Untitled",
            Author = Prose.Line(author, 200),
            Narrator = Prose.Line(narrator.Groups["name"].Value, 200),
            Series = Prose.Line(series, 200),
            NumberInSeries = Prose.Line(number.Groups["number"].Value),
            Year = year.Number("year"),
        };
    }

    /// <summary>"The Storm" for "03 - The Storm", and "Chapter 3" for "03".</summary>
    public static string ChapterOf(string stem)
    {
        var name = stem.Replace('_', ' ').Trim();
        var number = LeadingNumber().Match(name);
        return Prose.Line(name[number.Length..], 200) ?? $"Chapter {number.Number("number")}".Trim();
    }

    // With no folder to name the author, what stands before a dash is taken for one, unless it is a number.
    private static bool IsAuthor(string text, string? folder) =>
        folder is null ? !IsNumbered(text) : Key(text) == Key(folder);

    [GeneratedRegex(
        $$"""
        [\s,._(\[-]* {{WordStart}} (cd|dis[ck]|part|pt|teil) [\s._-]* (?<number>[0-9]{1,3}) (\s?(of|/)\s?[0-9]{1,3})? [)\]]? \z
        """,
        Spaced)]
    private static partial Regex Disc();

    [GeneratedRegex(@"[(\[](un)?abridged[)\]]", RegexOptions.IgnoreCase)]
    private static partial Regex Edition();

    [GeneratedRegex(@"\{(?<name>[^}]+)\}")]
    private static partial Regex Narrator();

    [GeneratedRegex(@"\((?<year>(1[5-9]|20)[0-9]{2})\)|^(?<year>(19|20)[0-9]{2}) - ")]
    private static partial Regex Year();

    [GeneratedRegex(@"^((book|vol(ume)?\.?)\s?)? 0* (?<number>[0-9]{1,3}(\.[0-9])?) (\s-|\.)\s+", Spaced)]
    private static partial Regex NumberInSeries();

    [GeneratedRegex(@"^(?<number>[0-9]{1,4})(\s*[-.]\s*|\s+|\z)")]
    private static partial Regex LeadingNumber();
}
