using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Series;

/// <summary>Keyed by series id. Null or false is the answer where there is no such series, season or episode.</summary>
[Alias("series")]
internal interface ISeriesGrain : IGrainWithStringKey
{
    [Alias("card")]
    Task<SeriesCard?> GetCardAsync(string profile);

    [Alias("page")]
    Task<SeriesView?> GetPageAsync(string profile);

    /// <param name="id">Null for the one that a player was last given.</param>
    [Alias("episode")]
    Task<EpisodeView?> GetEpisodeAsync(string profile, string? id);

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
}

[GrainType("series")]
internal sealed class SeriesGrain([PersistentState("series")] IPersistentState<SeriesState> stored, Sql sql, ArchiveFiles archive)
    : Grain, ISeriesGrain
{
    private CatalogueReader<EpisodeReading, List<Season>>? seasons;

    public async Task<SeriesCard?> GetCardAsync(string profile) => (await GuideAsync(profile))?.Card();

    public async Task<SeriesView?> GetPageAsync(string profile) => (await GuideAsync(profile))?.View();

    public async Task<EpisodeView?> GetEpisodeAsync(string profile, string? id) =>
        await GuideAsync(profile) is { } guide && guide.FindEpisode(id ?? guide.Progress.Playing) is { } episode
            ? guide.View(episode)
            : null;

    public async Task<Showing> ShowAsync(string profile, string id, Visit visit) =>
        await GuideAsync(profile) is { } guide && guide.FindEpisode(id) is { } episode
            ? await ShowAsync(profile, guide, episode, visit == Visit.Play ? guide.Progress.Reach(episode) : null)
            : new Showing(null);

    public async Task<Showing> ShowNextAsync(string profile, string? seasonKey, Visit visit)
    {
        if (await GuideAsync(profile) is not { } guide || !guide.Has(seasonKey, out var season))
        {
            return new Showing(null);
        }

        var (progress, address) = (guide.Progress, seasonKey ?? "");
        var servedBefore = visit == Visit.Seek ? progress.Served.GetValueOrDefault(address) : null;
        if (guide.FindEpisode(servedBefore ?? guide.NextOf(season)?.File.Id) is not { } episode)
        {
            return new Showing(null, guide.IsOrdered(season) ? Refusal.Ended : Refusal.Unordered);
        }

        var advanced = progress.Reach(episode) with { Served = new(progress.Served) { [address] = episode.File.Id } };
        return await ShowAsync(profile, guide, episode, visit == Visit.Play ? advanced : null);
    }

    public async Task<bool> MarkAsync(string profile, string id, Marking marking)
    {
        if (await GuideAsync(profile) is not { } guide || guide.FindEpisode(id) is not { } episode)
        {
            return false;
        }

        var episodes = marking == Marking.WatchedUpToHere ? guide.UpTo(episode) : [episode];
        await AdvanceAsync(profile, guide.Progress.With(episodes, watched: marking != Marking.Unwatched));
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
        await AdvanceAsync(profile, guide.Progress.With(watched ? episodes : episodes.Reverse(), watched));
        return true;
    }

    public async Task<bool> ChooseAsync(string profile, string? audioLanguage, double? rate, Ordering ordering)
    {
        if (await GuideAsync(profile) is not { } guide)
        {
            return false;
        }

        var chosen = guide.Progress with { AudioLanguage = audioLanguage, Rate = rate };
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

    // The disk is asked, not the last scan: a player that loops over an absent file must not run through the series.
    private async Task<Showing> ShowAsync(string profile, Guide guide, Episode episode, Progress? advanced)
    {
        if (await Task.Run(() => archive.Resolve(episode.File.Path)) is not { Status.IsFile: true })
        {
            return new Showing(null, Refusal.FileAbsent);
        }

        if (advanced is not null)
        {
            await AdvanceAsync(profile, advanced);
        }

        return new Showing(guide.View(episode));
    }

    private async Task AdvanceAsync(string profile, Progress progress)
    {
        await GrainFactory.Get<IRecentSeriesGrain>(profile).NoteAsync(this.Id());
        await stored.SaveAsync(With(profile, progress));
    }

    private SeriesState With(string profile, Progress progress) =>
        stored.State with { Profiles = new(stored.State.Profiles) { [profile] = progress } };

    private async Task<Guide?> GuideAsync(string profile)
    {
        var title = await sql.FirstAsync<SeriesTitle>("SELECT id, title, year, shelf FROM series WHERE id = @id", new { id = this.Id() });
        if (title is not null && await (seasons ??= new(sql, title.Shelf, Guide.Arrange)).GetAsync(title.Id) is [_, ..] arranged)
        {
            return new Guide(title, arranged, stored.State, stored.State.Profiles.GetValueOrDefault(profile) ?? new Progress());
        }

        DeactivateOnIdle();
        return null;
    }
}
