using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Text;
using static Lada.Grains.Library.Items.ReleaseNames;

namespace Lada.Grains.Features.Movies;

/// <summary>What a movie file's path says.</summary>
/// <param name="Part">2 for "cd2"; null for a whole movie.</param>
internal record MovieName(string Title, int? Year, int? Part = null)
{
    /// <summary>"[Olivier]" for "Hamlet [Olivier]".</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Qualifier { get; init; }

    /// <summary>Equal for the parts and versions of one movie, as the variant is.</summary>
    public string Slot() => $"{Key(Title)} {Year}";

    public string Variant() => Namesakes.Variant(Title, Qualifier);
}

internal static partial class MovieNames
{
    /// <summary>True for a folder whose name has a year in brackets, or is that of a release.</summary>
    public static bool NamesOneMovie(string folder)
    {
        var hasYear = TitleAndYear(folder).Year is not null;
        return TitleAndYear(folder, bareYears: false).Year is not null
            || DescribesEncoding(folder)
            || (hasYear && IsPacked(folder));
    }

    public static bool IsSample(string stem, string? folder) =>
        IsExtra(stem, NameOf(folder)) && SampleWord().IsMatch(stem);

    /// <summary>Such as "Trailer"; null if the file is no extra.</summary>
    /// <param name="neighbours">The names of all videos in its folder.</param>
    public static string? KindOfExtra(string stem, string? folder, HashSet<string> neighbours)
    {
        var suffix = Extras.OfSuffix(stem);
        if (IsExtra(stem, NameOf(folder)))
        {
            return suffix?.Kind ?? "Trailer";
        }

        // "Making of.mkv" beside the movie.
        var isInMoviesFolder = folder is not null && NamesOneMovie(folder) && Key(stem) != Key(NameOf(folder)!.Title);
        if (isInMoviesFolder && neighbours.Count > 1 && Extras.OfFolder(stem) is { IsSure: true } word)
        {
            return word.Kind;
        }

        // "The-Big-Short" is a movie, so such a suffix counts only beside another video that is sure to be the movie.
        var hasItsMovie = neighbours.Contains(Extras.WithoutSuffix(stem))
            || (isInMoviesFolder && neighbours.Any(other => Extras.OfSuffix(other) is null));
        return hasItsMovie ? suffix?.Kind : null;
    }

    /// <summary>Reads the videos of one folder; null for one that is no movie.</summary>
    /// <param name="folder">Null at the top, where files are loose.</param>
    /// <returns>The names, and whether the folder is that of one movie.</returns>
    public static (List<MovieName?> Names, bool IsOwnFolder) Read(string? folder, List<string> stems)
    {
        var own = NameOf(folder);
        var names = stems.ConvertAll(stem => IsExtra(stem, own) ? null : Read(stem));
        var movies = names.OfType<MovieName>().ToList();
        var isOne = movies.DistinctBy(movie => (movie.Slot(), movie.Variant())).Count() == 1;
        var hasOwnTitle = own is not null
            && stems.Zip(names).Any(file => file.Second is { } name && HasOwnTitle(file.First, name, folder!));
        if (own is null || hasOwnTitle || !movies.TrueForAll(movie => IsNamedBy(own, movie, isOne)))
        {
            return (names, own is not null && isOne);
        }

        var year = own.Year ?? movies.FirstOrDefault()?.Year;

        // With no year, the folder's name may be too little to tell this movie from the next one that is put there.
        var qualifier = own.Qualifier ?? (year is null ? movies.FirstOrDefault()?.Qualifier : null);
        return (names.ConvertAll(name => name is null ? null : own with { Year = year, Part = name.Part, Qualifier = qualifier }), true);
    }

    private static MovieName? NameOf(string? folder) => folder is null ? null : Read(folder) with { Part = null };

    // "Disney/Mulan.mp4" is Mulan, but "Mulan/movie.mp4" and "Mulan/grp-mln.mp4" are too.
    private static bool HasOwnTitle(string stem, MovieName name, string folder)
    {
        var title = Read(folder).Title;
        var repeatsFolder = Key(name.Title) == Key(title)
            || stem.StartsWith($"{title} - ", StringComparison.OrdinalIgnoreCase);
        var isCode = IsPacked(stem) && Code().IsMatch(WithoutTags(stem).TrimEnd('.', '-', '_', ' '));
        return !NamesOneMovie(folder) && !repeatsFolder && !isCode && !Nameless().IsMatch(name.Title);
    }

    // A folder's name is the tidier, unless the files show that it is a collection's: "Westerns/Dust (1952).mkv".
    private static bool IsNamedBy(MovieName folder, MovieName file, bool isAlone) => (folder.Year, file.Year) switch
    {
        (null, null) => isAlone,
        (null, _) => isAlone && Key(folder.Title) == Key(file.Title),
        (_, null) => isAlone || Key(file.Title).StartsWith(Key(folder.Title), StringComparison.Ordinal),
        _ => folder.Year == file.Year && (isAlone || Key(folder.Title) == Key(file.Title)),
    };

    private static MovieName Read(string name)
    {
        // Before the year, "Part 2" is the title of a sequel.
        var (title, year, remainder) = TitleAndYear(name);
        var part = year is null ? DiscPart().Match(name) : AnyPart().Match(remainder);
        title = year is null && part.Success ? Title(name[..part.Index], IsPacked(name)) ?? "Untitled" : title;
        return new MovieName(title ?? Prose.Line(name, 200) ?? "Untitled", year, part.Number("part"))
        {
            Qualifier = Namesakes.Qualifier(name),
        };
    }

    // "Trailer Park (2006)" and "The Sample" are movies.
    private static bool IsExtra(string stem, MovieName? folder)
    {
        var (_, year, remainder) = TitleAndYear(stem);
        var hasTheWord = year is null
            ? EndsAsExtra().IsMatch(WithoutTags(stem).TrimEnd(' ', '.', '-', '('))
            : ExtraWord().IsMatch(remainder);
        return Key(stem) != Key(folder?.Title ?? "") && (hasTheWord || MarkedExtra().IsMatch(stem));
    }

    [GeneratedRegex(
        """
        ^(the\ )? (movie|film|video|feature|main(\ (movie|feature|title))?
            | title|track|output|stream|untitled|dvd|disc|part|avseq) [\ 0-9]* \z
        """,
        Spaced)]
    private static partial Regex Nameless();

    // What release groups, cameras and discs call their files.
    [GeneratedRegex(
        """
        ^( [a-z0-9.]+-[a-z0-9.-]+               # grp-mln
        | [A-Z0-9]+(_[A-Z0-9]+)+                # MVI_0042
        | [A-Za-z]*[0-9]+[A-Za-z]+[0-9]\w*      # a8f3kq
        | [A-Za-z]*[0-9]{5,}\w* | 0[0-9]* | [a-z0-9] )\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Code();

    [GeneratedRegex($@"{WordStart} sample [0-9]* {WordEnd}", Spaced)]
    private static partial Regex SampleWord();

    [GeneratedRegex(
        """
        \S-(sample|trailer|teaser|featurette|behindthescenes|deleted(scene)?|interview|extra)[0-9]*\z
        | ^(sample|trailer)\ ?-
        | \[(sample|trailer)\]
        """,
        Spaced)]
    private static partial Regex MarkedExtra();

    [GeneratedRegex($@"{WordStart} (sample|trailer|teaser) [0-9]* {WordEnd}", Spaced)]
    private static partial Regex ExtraWord();

    [GeneratedRegex($@"(?<!^(the|an?)[\ ._]) {WordStart} (sample|trailer|teaser) [\ ._\#-]* [0-9]* \)? \z", Spaced)]
    private static partial Regex EndsAsExtra();

    [GeneratedRegex($@"{WordStart} (cd|dis[ck]|part|pt) [\ ._]? (?<part>[0-9]) {WordEnd}", Spaced)]
    private static partial Regex AnyPart();

    [GeneratedRegex($@"{WordStart} ((cd|dis[ck]) [\ ._]? | part | pt) (?<part>[0-9]) {WordEnd}", Spaced)]
    private static partial Regex DiscPart();
}
