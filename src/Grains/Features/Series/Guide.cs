using Lada.Grains.Features.Series.Names;
using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Series;

/// <summary>A series' episodes in their seasons and their order, as its state and one profile's ticks show them.</summary>
internal sealed record Guide(SeriesTitle Series, List<Season> Seasons, SeriesState State, Viewing Viewing, Ticks Ticks)
{
    private const int MostSubtitles = 8;

    public IEnumerable<Episode> Episodes => Seasons.SelectMany(season => season.Episodes);

    /// <summary>Numbered seasons, then years and named folders, then what has none, then specials.</summary>
    public static List<Season> Arrange(List<(MediaFile File, EpisodeReading Reading)> files) =>
    [
        .. files
            .Select(file => (Season: SeasonOf(file.Reading.Name), file.File, file.Reading.Name))
            .OrderBy(file => file.Season.Rank)
            .ThenBy(file => Folding.SortKey(file.Season.Title), StringComparer.Ordinal)
            .ThenBy(file => file.Name.SortKey(), StringComparer.Ordinal)
            .ThenBy(file => Folding.SortKey(FileNames.Display(Path.GetFileNameWithoutExtension(file.File.Path))), StringComparer.Ordinal)
            .ThenBy(file => file.File.Path, StringComparer.Ordinal)
            .GroupBy(file => file.Season.Key)
            .Select(season => new Season(
                season.Key,
                season.First().Name.Season,
                season.First().Season.Title,
                [.. season.Select(file => new Episode(file.File, file.Name, season.Key))])),
    ];

    /// <summary>No key stands for the series as a whole, and gives no season.</summary>
    public bool Has(string? seasonKey, out Season? season) => (season = FindSeason(seasonKey)) is not null || seasonKey is null;

    public Episode? FindEpisode(string? id) => Episodes.FirstOrDefault(episode => episode.File.Id == id);

    /// <param name="season">Null for the series as a whole.</param>
    public bool IsOrdered(Season? season) => season is null
        ? State.Ordering == Ordering.Ordered && Story().Any()
        : State.Ordering != Ordering.Unordered && !State.UnorderedSeasons.Contains(season.Key);

    public Episode? NextOf(Season? season) =>
        IsOrdered(season) && Ticks.NextOf(season?.Episodes ?? Story()) is { } next ? Ticked(next) : null;

    /// <summary>What "watched up to here" covers: the story so far, or only its season for an episode that is no part of that.</summary>
    public IEnumerable<Episode> UpTo(Episode last) =>
        (IsOrdered(null) && Story().Contains(last) ? Story() : FindSeason(last.SeasonKey)!.Episodes)
        .TakeWhile(episode => episode != last)
        .Append(last);

    public SeriesView View() => new(
        Card(),
        State.Ordering,
        Seasons.ConvertAll(season =>
            season with { Episodes = season.Episodes.ConvertAll(Ticked), IsOrdered = IsOrdered(season), Next = NextOf(season) }));

    public EpisodeView View(Episode episode)
    {
        var season = FindSeason(episode.SeasonKey)!;
        var passed = season.Episodes.TakeWhile(other => other != episode).Append(episode).ToList();
        var following = season.Episodes.Skip(passed.Count)
            .FirstOrDefault(other => !other.File.Missing && !passed.Exists(earlier => earlier.File.Item == other.File.Item));
        return new EpisodeView(Card(), Ticked(episode), following is not null && IsOrdered(season) ? Ticked(following) : null);
    }

    public SeriesCard Card()
    {
        var files = Episodes.Select(episode => episode.File).ToList();
        var works = Episodes.DistinctBy(episode => episode.File.Item).ToList();
        var subtitles = files.Where(file => !file.Missing).SelectMany(file => file.Contents.Subtitles);
        return new SeriesCard(
            Series,
            files.MinBy(file => (file.Missing, file.FolderPicture is null))!,
            works.Count,
            works.Count(Ticks.HasWatched),
            NextOf(null),
            Viewing.AudioLanguage,
            [.. subtitles.DistinctBy(subtitle => subtitle.Kind()).Take(MostSubtitles)],
            Viewing.Rate);
    }

    private static (int Rank, string Key, string Title) SeasonOf(EpisodeName name) => name switch
    {
        { Season: SeasonNames.Specials } => (4, "s0", "Specials"),
        { Season: { } number } => (1, $"s{number}", $"Season {number}"),
        { Date: { } date } => (2, $"y{date[..4]}", date[..4]),
        { Folder: { } folder } => (2, $"f{Digest.Of(folder)[..8]}", folder),
        _ => (3, "rest", "Episodes"),
    };

    private Season? FindSeason(string? key) => Seasons.Find(season => season.Key == key);

    // Specials stand outside the story, unless there is nothing else.
    private IEnumerable<Episode> Story() => Seasons
        .Where(season => IsOrdered(season) && (season.Number != SeasonNames.Specials || Seasons.Count == 1))
        .SelectMany(season => season.Episodes);

    private Episode Ticked(Episode episode) => episode with { Watched = Ticks.HasWatched(episode) };
}
