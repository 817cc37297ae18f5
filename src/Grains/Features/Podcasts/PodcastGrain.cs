using Lada.Grains.Features.Podcasts.Sponsors;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Podcasts;

/// <summary>Keyed by folder. Null or false is the answer where there is no such podcast or episode.</summary>
[Alias("podcast")]
internal interface IPodcastGrain : IGrainWithStringKey
{
    /// <summary>The newest first, with their notes.</summary>
    /// <param name="withHeld">Also those that are not in its feed yet.</param>
    [Alias("page")]
    Task<PodcastView?> GetPageAsync(Window window, bool withHeld, bool onlyUnheard = false);

    /// <summary>Without notes.</summary>
    [Alias("all")]
    Task<List<PodcastEpisode>> ListAllAsync();

    /// <summary>The bytes that the notes of all its episodes have.</summary>
    [Alias("measure")]
    Task<long> MeasureNotesAsync();

    /// <param name="id">Its own, its entry's or its file's.</param>
    [Alias("episode")]
    Task<PodcastEpisode?> GetEpisodeAsync(string id);

    [Alias("order")]
    Task<SourceSettings?> GetSettingsAsync();

    /// <param name="video">Null for none.</param>
    /// <returns>The task that fetches its segments.</returns>
    [Alias("correct")]
    Task<string?> CorrectAsync(string id, string? video);

    /// <summary>Ends an episode's wait.</summary>
    [Alias("publish")]
    Task PublishAsync(string id);
}

/// <summary>Keeps a podcast's episodes in memory until a scan, a segment or its folder changes.</summary>
[GrainType("podcast"), CollectionAgeLimit(Minutes = 10)]
internal sealed class PodcastGrain(
    EpisodeLoader loader, EpisodeVideos videos, Sql sql, UserStateStore states, ArchiveFiles archive, TimeProvider time)
    : Grain, IPodcastGrain
{
    // A copy is made when the wait ends. If that does not come about, as with no internet, the original goes out after this.
    private static readonly TimeSpan CuttingGrace = TimeSpan.FromHours(6);

    private readonly Cache<string, LoadedEpisodes> kept = new(limit: 1);

    public async Task<PodcastView?> GetPageAsync(Window window, bool withHeld, bool onlyUnheard)
    {
        if (await CardAsync() is not { } card)
        {
            return null;
        }

        var (source, (revision, loaded)) = (await SourceAsync(card), await LoadAsync());
        var rules = new PodcastRules(source?.Settings);
        var all = Apply(rules, loaded.All);
        var listed = withHeld ? all : all.FindAll(episode => episode.HeldUntil is null);
        var page = window.Over(onlyUnheard ? await UnheardAsync(listed) : listed);
        var held = string.Join(' ', all.Where(episode => episode.HeldUntil is not null).Select(episode => episode.Id));
        return new PodcastView(
            card,
            page.Items is [] ? page : page with { Items = await loader.WithNotesAsync(card.Folder, page.Items, loaded.Pictures) },
            source?.Id,
            rules.Channel is not null,
            Digest.Of($"{card.Folder} {revision} {rules.ServesCopies} {held}"));
    }

    public async Task<List<PodcastEpisode>> ListAllAsync() =>
        Apply(new PodcastRules(await GetSettingsAsync()), (await LoadAsync()).Episodes.All);

    public async Task<long> MeasureNotesAsync()
    {
        var (_, loaded) = await LoadAsync();
        return await loader.MeasureNotesAsync(this.Id(), loaded.All);
    }

    public async Task<PodcastEpisode?> GetEpisodeAsync(string id)
    {
        var rules = new PodcastRules(await GetSettingsAsync());
        var (_, loaded) = await LoadAsync();
        var ofFile = loaded.FileIds.GetValueOrDefault(id);
        var all = Apply(rules, loaded.All);
        return all.Find(episode => episode.Id == id || episode.EntryId == id || episode.Id == ofFile);
    }

    public async Task<SourceSettings?> GetSettingsAsync() => await CardAsync() is { } card ? (await SourceAsync(card))?.Settings : null;

    public async Task<string?> CorrectAsync(string id, string? video)
    {
        if (await GetEpisodeAsync(id) is not { } episode)
        {
            return null;
        }

        var channel = new PodcastRules(await GetSettingsAsync()).Channel;
        await videos.KeepAsync(this.Id(), episode.Id, channel, video is null ? null : new Show(video, video, null, 0), isCorrected: true);
        var request = SponsorsDownload.Request(this.Id(), episode.Id, episode.Title, channel, time.GetUtcNow());
        await GrainFactory.Get<IQueueGrain>().AddAsync(request);
        return request.Id;
    }

    public async Task PublishAsync(string id)
    {
        if (await GetEpisodeAsync(id) is { } episode)
        {
            await videos.ReleaseAsync(this.Id(), episode.EntryId);
        }
    }

    private List<PodcastEpisode> Apply(PodcastRules rules, List<PodcastEpisode> episodes)
    {
        var (wait, servesCopies, now) = (
            rules.Hold + (rules.MakesCopies ? CuttingGrace : TimeSpan.Zero), rules.ServesCopies, time.GetUtcNow());
        return episodes.ConvertAll(episode => episode is { HeldSince: null, Copy: null } ? episode : episode with
        {
            Copy = servesCopies ? episode.Copy : null,
            HeldUntil = episode.HeldSince + wait > now ? episode.HeldSince + rules.Hold : null,
        });
    }

    private async Task<List<PodcastEpisode>> UnheardAsync(List<PodcastEpisode> episodes)
    {
        var byItem = await states.GetAsync(Profiles.Current, episodes.Select(episode => episode.Item));
        return episodes.FindAll(episode => byItem.GetValueOrDefault(episode.Item) is not { Watched: true });
    }

    private Task<PodcastCard?> CardAsync() => GrainFactory.Get<IPodcastListGrain>().FindAsync(PodcastFolders.IdOf(this.Id()));

    private async Task<Source?> SourceAsync(PodcastCard card) =>
        (await Task.WhenAll(card.Sources.Select(id => GrainFactory.Get<ISourceGrain>(id).GetAsync()))).LastOrDefault(source =>
            source is not null);

    private async Task<(string Revision, LoadedEpisodes Episodes)> LoadAsync()
    {
        var folder = this.Id();
        var stored = await sql.FirstAsync<string>(
            $"""
            SELECT coalesce(sum(revision), 0) || ' '
                || (SELECT coalesce(sum(revision), 0) FROM card_revisions WHERE source LIKE '%sponsor%')
            FROM parent_revisions WHERE {PodcastFolders.Libraries} AND parent = @folder
            """,
            new { folder });
        var entry = await archive.Disks.Of(folder).RunAsync(() => archive.Locate(folder));
        var revision = $"{stored} {entry?.Status.Modified.Ticks}";
        return (revision, await kept.GetAsync(folder, Digest.NumberOf(revision), () => loader.LoadAsync(folder)));
    }
}
