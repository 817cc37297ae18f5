using Lada.Grains.Features.Youtube.Comments;
using Lada.Grains.Features.Youtube.Upstream;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>A channel, a playlist, or any other list that yt-dlp reads.</summary>
internal sealed class YoutubeSource(
    YtDlpProgram program,
    ArchivedVideos archived,
    ListedVideos listed,
    VideoListings listings,
    DoubtedVideos doubted,
    CommentBacklog comments,
    TargetLibraries libraries,
    ListFiles lists,
    ArchiveWriter writer,
    FolderScan scan,
    IGrainFactory grains,
    TimeProvider time) : ISourceKind
{
    public const string Kind = "youtube";
    public const int NewestListed = 30;

    private static readonly TimeSpan FullCheckPeriod = TimeSpan.FromDays(30);

    public string Name => Kind;

    public string Label => "Channel or playlist";

    public IReadOnlyList<Rule> Rules => VideoRules.OfASource;

    public IReadOnlyList<LibraryChoice> Libraries => libraries.List();

    public Uri ReadAddress(string? typed) => YoutubeLink.Tidy(typed, prefersList: true);

    public void CheckRules(SourceSettings settings) => new VideoRules(settings).RequireSatisfiable();

    public async Task<Outcome> CheckAsync(Attempt attempt, Check check)
    {
        var library = attempt.Settings!.Library;
        await writer.OpenFolderAsync(libraries.RootOf(library));
        var (url, now) = (new Uri(attempt.Settings.Url), time.GetUtcNow());
        var last = check.Memory is { } memory ? Sql.FromJson<Memory>(memory) : null;
        using var ytDlp = await program.OpenAsync(attempt);

        // A playlist grows at its end, or anywhere, so only a channel can be judged by its newest entries.
        var isFullCheckDue = now - last?.FullAt > FullCheckPeriod;
        var mayBeRoutine = !check.IsFull && last is { IsChannel: true, NewestItems: not null } && !isFullCheckDue
            && !await listings.IsLostAsync(check.Source);
        var newest = mayBeRoutine ? await ListAsync(attempt, check, ytDlp, NewestListed) : null;
        var isRoutine = newest is not null && newest.Tabs.TrueForAll(tab => Suffices(tab, last!));
        var listing = isRoutine ? newest! : await ListAsync(attempt, check, ytDlp, newest: null);
        if (listing.IsEmpty && check.HadEntries)
        {
            await listings.NoteLostAsync(check.Source);
            throw ytDlp.Fail(YtDlpErrors.EmptyListing("The list has come back empty, although it had videos before."));
        }

        var channel = ListFiles.ChannelOf(listing.Head);
        var title = channel?.Title ?? listing.Head.Field("title").Line();
        attempt.Retitle(title ?? attempt.Title);
        if (channel is not null)
        {
            await grains.Get<IChannelGrain>(channel.Id).NoteSeenAsync(check.Source);
        }

        await scan.WaitForScanAsync(attempt.Cancel);
        if (channel is not null)
        {
            await listed.AdoptAsync(channel, listing.Videos, attempt.Cancel);
        }
        else if (Listing.IsList(listing.Head))
        {
            await lists.KeepPlaylistAsync(listing, libraries.RootOf(library), attempt.Cancel);
        }

        var isWhole = !isRoutine || listing.Tabs.TrueForAll(tab => tab.Length < NewestListed);
        var newestItems = await listings.NoteAsync(
            check.Source, new VideoRules(attempt.Settings), listing, channel?.Id, earlier: isWhole ? null : last!.NewestItems);
        var (next, summary) = await ChooseAsync(listing.Videos, attempt, last is null ? Priority.Backlog : Priority.New, depth: 0);
        next.AddRange(await doubted.RequestsAsync(check.Source));
        if (channel is not null && !isRoutine)
        {
            next.Insert(0, ChannelDownload.Request(channel.Id, channel.Title, url, library, listing.Head));
        }

        if (!isRoutine)
        {
            next.AddRange(await comments.RequestsForAsync(listing.Videos, attempt.Settings));
        }

        var seen = listing
            .Tabs.Where(tab => tab.IsNewestFirst)
            .SelectMany(tab => tab.Videos.Take(NewestListed))
            .Select(video => Digest.Of(video.Key));
        var remembered = new Memory(channel is not null, isRoutine ? last!.FullAt : now, [.. seen], newestItems);
        return new Outcome(OutcomeKind.Nothing, summary)
        {
            Next = next,
            Notes = new SourceNotes(title is null ? null : attempt.Title, Sql.ToJson(remembered)) { HadEntries = !listing.IsEmpty },
            ListsAllOfKind = isRoutine ? null : VideoDownload.Kind,
            RetriesFailed = isFullCheckDue,
        };
    }

    /// <summary>
    /// The downloads for those videos that the rules want and the archive, or the chosen library, lacks.
    /// </summary>
    public async Task<(List<JobRequest> Requests, string Summary)> ChooseAsync(
        List<RemoteVideo> videos, Attempt attempt, Priority priority, int depth)
    {
        var rules = new VideoRules(attempt.Settings);
        if (depth > 0 && attempt.Job.Source is { } source)
        {
            await listings.NoteInnerAsync(source, rules, videos);
        }

        var library = attempt.Settings?.Library;
        var ids = await archived.FindAsync(videos);
        var known = await archived.AmongAsync(ids, countsMissing: true, libraries.ChosenRootOf(library));
        var deleted = await archived.CountDeletedAsync([.. known.Select(video => ids[video])]);
        var absent = videos.FindAll(video => !known.Contains(video));
        var matching = absent.FindAll(video => rules.Objection(video, isListed: true) is null);
        var wanted = matching.FindAll(video => !(video.IsMembersOnly && rules.LacksMembership));
        string?[] parts =
        [
            $"Listed {Prose.Count(videos.Count, "video")}",
            known.Count > deleted ? $"{known.Count - deleted:N0} already here" : null,
            deleted > 0 ? $"{deleted:N0} deleted here" : null,
            absent.Count > matching.Count ? $"{absent.Count - matching.Count:N0} left out by the rules" : null,
            matching.Count > wanted.Count ? $"{matching.Count - wanted.Count:N0} only for members, which needs cookies" : null,
            wanted.Count(video => video.IsUnfinished) is > 0 and var waiting ? $"{waiting:N0} still to be streamed" : null,
        ];
        return (
            wanted.ConvertAll(video => VideoDownload.Request(video, library, priority, depth, time.GetUtcNow())),
            string.Join("; ", parts.OfType<string>()));
    }

    // If all the newest are new, more may lie beyond them.
    private static bool Suffices(Tab tab, Memory last) =>
        tab.Length < NewestListed || (tab.IsNewestFirst && tab.Videos.Exists(video => last.Newest.Contains(Digest.Of(video.Key))));

    // The videos of a closed channel are the ones that cannot be had again, so they must not count as still on the site.
    private async Task<Listing> ListAsync(Attempt attempt, Check check, YtDlp ytDlp, int? newest)
    {
        try
        {
            return await Listing.FetchAsync(ytDlp, new Uri(attempt.Settings!.Url), newest);
        }
        catch (FetchException failure) when (failure.Kind is FailureKind.Gone or FailureKind.Permanent)
        {
            await listings.NoteLostAsync(check.Source);
            if (YtDlpErrors.SaysRemoved(failure))
            {
                await QueueQuestionsAsync(attempt, check);
            }

            throw;
        }
    }

    // A check that fails has no outcome which could carry them.
    private async Task QueueQuestionsAsync(Attempt attempt, Check check)
    {
        foreach (var request in await doubted.RequestsAsync(check.Source))
        {
            await grains.Get<IQueueGrain>().AddAsync(request with { Settings = attempt.Settings }, source: null, isByHand: false);
        }
    }

    /// <summary>Stored as JSON.</summary>
    /// <param name="NewestItems">By tab. Null in what earlier releases have stored, which makes the next check a full one.</param>
    private sealed record Memory(bool IsChannel, DateTimeOffset FullAt, HashSet<string> Newest, List<string[]>? NewestItems = null);
}
