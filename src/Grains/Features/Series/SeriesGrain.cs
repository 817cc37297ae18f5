using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Series;

/// <summary>
/// Keyed by series id. Null or false is the answer where the caller sees no such series, season or episode.
/// </summary>
[Alias("series")]
internal interface ISeriesGrain : IGrainWithStringKey
{
    [Alias("card")]
    Task<SeriesCard?> GetCardAsync(string profile);

    [Alias("page")]
    Task<SeriesView?> GetPageAsync(string profile);

    /// <summary>Those of its episodes, by their items.</summary>
    [Alias("titles")]
    Task<Dictionary<string, string>> ListTitlesAsync();

    /// <param name="id">Null for the one that a player was last given.</param>
    [Alias("episode")]
    Task<EpisodeView?> GetEpisodeAsync(string profile, string? id);

    /// <summary>Its episodes that are these items.</summary>
    [Alias("episodes")]
    Task<List<EpisodeView>> FindEpisodesAsync(string profile, List<string> items);

    /// <summary>The items of an episode and of all that play after it, across seasons.</summary>
    [Alias("onward")]
    Task<List<string>> ListOnwardAsync(string profile, string id);

    /// <summary>Gives a player this episode. The progress is stored before the answer.</summary>
    [Alias("show")]
    Task<Showing> ShowAsync(string profile, string id, Visit visit);

    /// <summary>The same for the next episode of a season, or with no key of the series.</summary>
    [Alias("show-next")]
    Task<Showing> ShowNextAsync(string profile, string? seasonKey, Visit visit);

    [Alias("mark"), Repeatable]
    Task<bool> MarkAsync(string profile, string id, Marking marking);

    /// <summary>With no key, the whole series.</summary>
    [Alias("mark-all"), Repeatable]
    Task<bool> MarkAllAsync(string profile, string? seasonKey, bool watched);

    [Alias("choose"), Repeatable]
    Task<bool> ChooseAsync(string profile, string? audioLanguage, double? rate, Ordering ordering);

    [Alias("order-season"), Repeatable]
    Task<bool> OrderSeasonAsync(string seasonKey, bool isOrdered);

    /// <summary>For a series that has come of this one's files, and so begins with its settings.</summary>
    [Alias("state"), AlwaysInterleave]
    Task<SeriesState> GetStateAsync();
}

[GrainType("series")]
internal sealed class SeriesGrain(
    [PersistentState("series")] IPersistentState<SeriesState> stored,
    Sql sql,
    UserStateStore states,
    SeasonDetails seasonDetails,
    ArchiveFiles archive) : Grain, ISeriesGrain
{
    // The ticks are read again when the profile's state changes, or the series' episodes do.
    private const string Heading =
        $"""
        SELECT {SeriesTitle.Columns} FROM series s WHERE id = @id;
        SELECT copied_from, coalesce((SELECT revision FROM profile_revisions WHERE profile = @profile), 0)
            + coalesce((SELECT revision FROM parent_revisions WHERE (library, parent) = (s.shelf, s.id)), 0)
        FROM series s WHERE id = @id
        """;

    private readonly Cache<(string Profile, string Visibility), Ticks> ticks = new(limit: 4);
    private ParentFiles<EpisodeReading, List<Season>>? seasons;

    public async Task<SeriesCard?> GetCardAsync(string profile) => (await GuideAsync(profile))?.Card();

    public async Task<SeriesView?> GetPageAsync(string profile)
    {
        var view = (await GuideAsync(profile))?.View();
        if (view is null)
        {
            return null;
        }

        var series = view.Card.Series;
        var metadata = await ReadMetadataAsync();
        var described = series.IsCourse() ? view.Seasons : await seasonDetails.AddAsync(series, view.Seasons, metadata);
        return view with { Metadata = metadata, Seasons = described };
    }

    public async Task<Dictionary<string, string>> ListTitlesAsync()
    {
        var episodes = (await GuideAsync(Profiles.Current))?.EpisodesAndExtras ?? [];
        return episodes.DistinctBy(episode => episode.File.Item).ToDictionary(episode => episode.File.Item, episode => episode.Title());
    }

    public async Task<EpisodeView?> GetEpisodeAsync(string profile, string? id) =>
        await GuideAsync(profile) is { } guide && await FindEpisodeAsync(guide, id ?? guide.Viewing.Playing) is { } episode
            ? guide.View(episode)
            : null;

    public async Task<List<EpisodeView>> FindEpisodesAsync(string profile, List<string> items)
    {
        if (await GuideAsync(profile) is not { } guide)
        {
            return [];
        }

        var episodes = guide.EpisodesAndExtras.Where(episode => items.Contains(episode.File.Item))
            .OrderBy(episode => episode.File.Missing);
        return [.. episodes.DistinctBy(episode => episode.File.Item).Select(guide.View)];
    }

    public async Task<List<string>> ListOnwardAsync(string profile, string id) =>
        await GuideAsync(profile) is { } guide && await FindEpisodeAsync(guide, id) is { } episode
            ? [episode.File.Item, .. guide.After(episode).Select(later => later.File.Item)]
            : [];

    public async Task<Showing> ShowAsync(string profile, string id, Visit visit) =>
        await GuideAsync(profile) is { } guide && await FindEpisodeAsync(guide, id) is { } episode
            ? await ShowAsync(profile, guide, episode, visit)
            : new Showing(null);

    public async Task<Showing> ShowNextAsync(string profile, string? seasonKey, Visit visit)
    {
        if (await GuideAsync(profile) is not { } guide || !guide.Has(seasonKey, out var season))
        {
            return new Showing(null);
        }

        var address = seasonKey ?? "";
        var servedBefore = visit == Visit.Seek ? guide.Viewing.Served.GetValueOrDefault(address) : null;
        if (guide.FindEpisode(servedBefore ?? guide.NextOf(season)?.File.Id) is not { } episode)
        {
            return new Showing(null, guide.IsOrdered(season) ? Refusal.Ended : Refusal.Unordered);
        }

        var served = guide.Viewing with { Served = new(guide.Viewing.Served) { [address] = episode.File.Id } };
        return await ShowAsync(profile, guide with { Viewing = served }, episode, visit);
    }

    public async Task<bool> MarkAsync(string profile, string id, Marking marking)
    {
        if (await GuideAsync(profile) is not { } guide || await FindEpisodeAsync(guide, id) is not { } episode)
        {
            return false;
        }

        var episodes = marking == Marking.WatchedUpToHere ? guide.UpTo(episode) : [episode];
        await MarkInTurnAsync(profile, episodes, watched: marking != Marking.Unwatched);
        return true;
    }

    public async Task<bool> MarkAllAsync(string profile, string? seasonKey, bool watched)
    {
        if (await GuideAsync(profile) is not { } guide || !guide.Has(seasonKey, out var season))
        {
            return false;
        }

        // Backwards, so that the first episode is marked last and comes next.
        var episodes = season?.Episodes ?? guide.Episodes;
        await MarkInTurnAsync(profile, watched ? episodes : episodes.Reverse(), watched);
        return true;
    }

    public async Task<bool> ChooseAsync(string profile, string? audioLanguage, double? rate, Ordering ordering)
    {
        if (await GuideAsync(profile) is not { } guide)
        {
            return false;
        }

        var chosen = guide.Viewing with { AudioLanguage = audioLanguage, Rate = rate };
        await stored.SaveAsync(With(profile, chosen) with { Ordering = ordering });
        return true;
    }

    public async Task<bool> OrderSeasonAsync(string seasonKey, bool isOrdered)
    {
        if ((await GuideAsync(Profiles.Default))?.Has(seasonKey, out _) != true)
        {
            return false;
        }

        var others = stored.State.UnorderedSeasons.Where(key => key != seasonKey);
        await stored.SaveAsync(stored.State with { UnorderedSeasons = isOrdered ? [.. others] : [.. others, seasonKey] });
        return true;
    }

    public Task<SeriesState> GetStateAsync() => Task.FromResult(stored.State);

    // The stored facts may come from a folder in a library that the caller does not see.
    private async Task<WorkMetadata> ReadMetadataAsync()
    {
        var id = this.Id();
        if (Visibility.Current.IsLimited)
        {
            return (await SeriesFacts.ListSourcesAsync(sql, [id])).GetValueOrDefault(id)?.Combine() ?? WorkMetadata.None;
        }

        return SeriesFacts.Read(await sql.FirstAsync<string>("SELECT metadata FROM series WHERE id = @id", new { id }));
    }

    // The disk is asked, not the last scan: a player that loops over an absent file must not run through the series.
    private async Task<Showing> ShowAsync(string profile, Guide guide, Episode episode, Visit visit)
    {
        if (await archive.ResolveAsync(episode.File.Path) is not { Status.IsFile: true })
        {
            return new Showing(null, Refusal.FileAbsent);
        }

        if (visit is Visit.Play or Visit.Resume)
        {
            await stored.SaveAsync(With(profile, guide.Viewing with { Playing = episode.File.Id }));
        }

        // The tick comes last, so that a request that fails has not moved "next" on.
        if (visit == Visit.Play)
        {
            // Coming to an episode twice in a row does not mean that the series is being watched again.
            var isThere = guide.Ticks.IsLatest(episode);
            await states.ChangeAsync(
                profile, [episode.File.Item], (state, now) => isThere ? state with { PlayedAt = now } : state.AfterStart(now));
        }

        return new Showing(guide.View(episode));
    }

    // The last of them becomes the place that "next" starts from.
    private Task MarkInTurnAsync(string profile, IEnumerable<Episode> episodes, bool watched) =>
        states.ChangeAsync(profile, episodes.Select(episode => episode.File.Item), (state, now) => state.WithWatched(watched, now));

    private SeriesState With(string profile, Viewing viewing) =>
        stored.State with { Profiles = new(stored.State.Profiles) { [profile] = viewing } };

    // The address of a file that has been replaced leads to the one that took its place.
    private async Task<Episode?> FindEpisodeAsync(Guide guide, string? id) =>
        guide.FindEpisode(id) ?? guide.FindEpisode(await sql.FirstAsync<string>($"SELECT {FileRow.CurrentId}", new { id }));

    private async Task<Guide?> GuideAsync(string profile)
    {
        var (title, facts) = await sql.ReadAsync(Heading, new { id = this.Id(), profile }, async results => (
            await results.ReadFirstOrDefaultAsync<SeriesTitle>(),
            await results.ReadFirstOrDefaultAsync<(string? CopiedFrom, long Revision)>()));
        if (title is null || await (seasons ??= new(sql, title.Shelf, Guide.Arrange)).GetAsync(title.Id) is not [_, ..] arranged)
        {
            DeactivateOnIdle();
            return null;
        }

        if (!stored.RecordExists && facts.CopiedFrom is { } former)
        {
            await stored.SaveAsync(await GrainFactory.Get<ISeriesGrain>(former).GetStateAsync());
        }

        var items = arranged.SelectMany(season => season.Episodes).Select(episode => episode.File.Item);
        var viewer = (profile, Visibility.Current.Key);
        var ticked =
            await ticks.GetAsync(viewer, facts.Revision, async () => new Ticks(await states.GetAsync(profile, items)));
        return new Guide(title, arranged, stored.State, stored.State.Profiles.GetValueOrDefault(profile) ?? new Viewing(), ticked);
    }
}
