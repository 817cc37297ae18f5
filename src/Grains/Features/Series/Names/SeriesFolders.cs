using System.Text.RegularExpressions;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;
using static Lada.Grains.Library.Items.ReleaseNames;

namespace Lada.Grains.Features.Series.Names;

/// <summary>
/// Finds a series' own folder among those that lead to some videos. It is the outermost one, unless that only groups
/// series: by letter, by category, or as a franchise does.
/// </summary>
/// <param name="folders">Their names, from the library's top down to the videos.</param>
/// <param name="stems">The videos' names.</param>
/// <param name="list">
/// Lists the folder at a depth, where 0 is the library's top. It is used only where the names leave a doubt.
/// </param>
internal sealed partial class SeriesFolders(string[] folders, List<string> stems, Func<int, List<FolderEntry>> list)
{
    public const string SeriesNfo = "tvshow.nfo";

    private readonly Lazy<HashSet<string>> titlesInStems = new(() => TitlesIn(stems));

    /// <summary>True for a name such as "H", "A-C" or "Documentaries".</summary>
    public static bool IsGroupName(string name) => Initials().IsMatch(name) || Category().IsMatch(name);

    /// <summary>True if the library's top folder is itself that of a series.</summary>
    /// <param name="topName">What that folder is called, if its name could be a title.</param>
    public bool IsTopASeries(string? topName)
    {
        if (folders.Length > 0 ? IsWordedSeason(folders[0]) : topName is not null && AreAllNamedFor(topName))
        {
            return true;
        }

        if (folders.Length > 0 && !IsSeasonOrExtras(folders[0]))
        {
            return false;
        }

        var entries = list(0);
        return HasNfo(entries) || HasSeasons(entries) || (folders.Length == 0 && stems.TrueForAll(IsBareEpisode));
    }

    /// <summary>How many of the folders lead down to the series' own. There must be at least one.</summary>
    public int FindDepth()
    {
        var first = 0;
        while (first + 1 < folders.Length && IsGroupAt(first))
        {
            first++;
        }

        var last = first;
        while (last + 1 < folders.Length && !IsPartOfOuter(last + 1))
        {
            last++;
        }

        return (last == first ? first : ChooseAmong(first, last)) + 1;
    }

    private static string KeyOf(string folder) => Key(SeasonNames.ReadSeries(folder).Title);

    private static HashSet<string> TitlesIn(IEnumerable<string> names) =>
        [.. names.Select(EpisodeNames.SeriesTitleIn).OfType<string>().Select(title =>
            Key(TitleAndYear(title).Title ?? title))];

    private static bool IsNamedIn(HashSet<string> titles, string folder) =>
        titles.Contains(KeyOf(folder)) || titles.Contains(Key(TitleAndYear(folder).Title ?? folder));

    private static bool IsBareEpisode(string stem) =>
        EpisodeNames.HasSeasonAndNumber(stem) && EpisodeNames.SeriesTitleIn(stem) is null;

    // "Show.S02.1080p" is a season too, but it names its series.
    private static bool IsPlainSeason(string name) =>
        SeasonNames.Read(name, "") is not null && SeasonNames.ReadSeries(name).Season is null;

    private static bool IsWordedSeason(string name) =>
        IsPlainSeason(name) && name.Any(char.IsLetter) && SeasonNames.Read(name, "") != SeasonNames.Specials;

    private static bool IsSeasonOrExtras(string name) => IsPlainSeason(name) || Extras.OfFolder(name) is not null;

    private static bool HasNfo(List<FolderEntry> entries) =>
        entries.Exists(entry => entry.Name.Equals(SeriesNfo, StringComparison.OrdinalIgnoreCase));

    private static bool HasSeasons(List<FolderEntry> entries) =>
        entries.Exists(entry => entry.Kind != EntryKind.File && IsWordedSeason(Readable(entry.Name)));

    // "K/Return of Kings" is a season of the series "K".
    private static bool FitsUnder(string initials, string folder)
    {
        var title = SeasonNames.ReadSeries(folder).Title;
        var letters = Folding.Letters(initials);
        var starts = new[] { title, Article().Replace(title, "") }.Select(Folding.Letters)
            .Where(text => text.Length > 0);
        return letters.Length != 1 || char.IsDigit(letters[0]) || starts.Any(text => text[0] == letters[0]);
    }

    private bool AreAllNamedFor(string folder) =>
        titlesInStems.Value.Count == 1 && IsNamedIn(titlesInStems.Value, folder);

    private bool IsGroupAt(int place)
    {
        var name = folders[place];
        var next = folders[place + 1];
        var isGroupName = Category().IsMatch(name) || (Initials().IsMatch(name) && FitsUnder(name, next));
        if (!isGroupName || KeyOf(name) == KeyOf(next) || IsNamedIn(titlesInStems.Value, name))
        {
            return false;
        }

        // There are series called "24" and "Extras".
        var hasSeasonBelow = place + 2 < folders.Length && IsWordedSeason(folders[place + 2]);
        var isSurelyTitle = !IsWordedSeason(next)
            && (IsNamedIn(titlesInStems.Value, next) || (hasSeasonBelow && next.All(char.IsDigit)));
        return isSurelyTitle || !(IsSeasonOrExtras(next) || Division().IsMatch(next));
    }

    /// <summary>
    /// True for a folder that cannot be a series of its own: a season, a disc, a release, or a kind of copy.
    /// </summary>
    private bool IsPartOfOuter(int place)
    {
        var name = folders[place];
        var outer = SeasonNames.ReadSeries(folders[place - 1]);
        if (SeasonNames.Read(name, outer.Title) is not null || Extras.OfFolder(name) is not null
            || SeasonMark().IsMatch(name))
        {
            return true;
        }

        var inner = SeasonNames.ReadSeries(name);
        if (Key(inner.Title) == Key(outer.Title))
        {
            var isRemake = (inner.Year is not null && inner.Year != outer.Year) || inner.Qualifier != outer.Qualifier;
            return !isRemake || DescribesEncoding(name);
        }

        var words = WithoutTags(name).Replace('.', ' ').Replace('_', ' ');
        var rest = words.StartsWith(outer.Title, StringComparison.OrdinalIgnoreCase)
            ? words[outer.Title.Length..]
            : words;
        return !rest.Any(char.IsLetter) || Division().IsMatch(rest);
    }

    // An NFO file decides. Otherwise the innermost folder is meant that has seasons, or episodes which bear its name.
    private int ChooseAmong(int first, int last)
    {
        var innermostFirst = Enumerable
            .Range(first, last - first + 1)
            .Reverse()
            .Select(place => (Place: place, Entries: list(place + 1)))
            .ToList();
        var described = innermostFirst.FindAll(folder => HasNfo(folder.Entries));
        if (described.Count > 0)
        {
            return described[0].Place;
        }

        foreach (var (place, entries) in innermostFirst)
        {
            var names = entries.Where(entry => MediaTypes.IsVideo(entry.Name))
                .Select(entry => Stem(entry.Name));
            var hasEpisodes = IsNamedIn(TitlesIn(names.Where(EpisodeNames.HasSeasonAndNumber)), folders[place]);
            var isDisowned = !IsNamedIn(titlesInStems.Value, folders[place])
                && folders[first..place].Any(outer => IsNamedIn(titlesInStems.Value, outer));
            if ((HasSeasons(entries) || hasEpisodes) && !isDisowned)
            {
                return place;
            }
        }

        return first;
    }

    [GeneratedRegex(@"^([\p{Lu}\p{Ll}0-9](\ ?-\ ?[\p{Lu}\p{Ll}0-9])? | \# | 123)\z", Spaced)]
    private static partial Regex Initials();

    [GeneratedRegex(
        """
        ^(( anime|animation|animated|cartoons?|kids'?|children('?s)?|family|comed(y|ies)|sitcoms?|dramas?|k-?dramas?
            | crime|action|fantasy|horror|thrillers?|westerns?|sci-?fi|science\ fiction|reality|documentar(y|ies)|docs
            | dokus?|kinder|classics?|foreign|british|ended|ongoing|current|finished|archive|(un)?watched|youtube
            | tv|television|shows|series|serien|séries|mini-?series|videos?|media|4k|uhd|hd
        ) [\ ._-]*)+\z
        """,
        Spaced)]
    private static partial Regex Category();

    // Words that divide one series by disc, quality or language.
    [GeneratedRegex(
        """
        ^[\W_]*((
            (book|part|vol(ume)?|dis[ck]|dvd|cd|bd|box|arc|chapter|cour|episodes?) [\ ._-]*
                ([0-9]+|[ivx]+\b|one|two|three|four|five) .*
            | the|complete|full|series|seasons|episodes|collection|box\ ?set|dvds?|blu-?rays?
            | bdmv|stream|video_ts|hd|sd|uhd|4k|[0-9]{3,4}p
            | english|german|french|spanish|japanese|dub(bed)?|sub(bed|s)?|remastered|original|uncut|extended|[0-9]{4}
        ) [\W_]*)+\z
        """,
        Spaced | RegexOptions.NonBacktracking)]
    private static partial Regex Division();

    [GeneratedRegex(
        $@"{WordStart} (s[0-9]{{1,2}}(e[0-9]+)? | ({SeasonNames.Word})s?[\ ._]?[0-9]{{1,2}}"
        + $@" | [0-9]{{1,2}}x[0-9]{{2}}) {WordEnd}",
        Spaced)]
    private static partial Regex SeasonMark();

    [GeneratedRegex(@"^(the|an?|der|die|das|le|la|les|el)\ ", Spaced)]
    private static partial Regex Article();
}
