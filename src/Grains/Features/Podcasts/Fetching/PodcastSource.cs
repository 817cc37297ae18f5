using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Library.Upstream;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Podcasts.Fetching;

/// <summary>A podcast's feed, which a check reads as far as it has changed.</summary>
internal sealed class PodcastSource(
    FeedWalk walk,
    FeedFolders folders,
    FeedListings listings,
    PodcastPlacing placing,
    PodcastFiling filing,
    IGrainFactory grains,
    TimeProvider time) : ISourceKind
{
    public const string Kind = "podcast";

    private static readonly TimeSpan AllPagesPeriod = TimeSpan.FromDays(30);

    public string Name => Kind;

    public string Label => "Podcast";

    public IReadOnlyList<Rule> Rules => PodcastRules.All;

    public bool TakesDirectory => true;

    /// <summary>The items that have a recording. Of several files, sound comes before video.</summary>
    public static List<(Entry Entry, FeedItem Item)> EntriesOf(Feed feed) =>
    [
        .. from item in feed.Items
        let file = item.Enclosures.Where(file => file.MayPlay).MinBy(file => (!file.IsAudio, !file.IsVideo))
        where file is not null
        select (Entry.Of(item, file), item),
    ];

    public string ReadDirectory(string path) => PodcastPlacing.TidyDirectory(path);

    public Uri ReadAddress(string? typed) => WebAddresses.ParseTyped(FeedLinks.WithWebScheme(typed ?? ""));

    public Task<Outcome> CheckAsync(Attempt attempt, Check check)
    {
        var checking = CheckFeedAsync(attempt, check);
        return listings.ForgetOnFailureAsync(check.Source, checking);
    }

    private async Task<Outcome> CheckFeedAsync(Attempt attempt, Check check)
    {
        var settings = attempt.Settings!;
        var memory = check.Memory is null ? null : Sql.FromJson<Memory>(check.Memory);
        var own = await placing.OwnAsync(check.Source, settings, memory?.Folder);
        var last = own is not null && !check.IsFull && !AreAllPagesDue(memory) ? memory : null;
        var read = await ReadAsync(attempt, own, last);
        if (own is null && read.Feed is { Items.Count: > 0 and var count } feed && EntriesOf(feed) is [])
        {
            throw new FetchException(FailureKind.Permanent, $"This feed has {Prose.Count(count, "item")}, but no recordings.");
        }

        // The move comes first. Of two new sources that lead to one feed, the later then finds the earlier there.
        var sources = grains.Get<ISourceListGrain>();
        var address = read.Address.AbsoluteUri;
        if (Secrets.WithoutLogin(address) != Secrets.WithoutLogin(settings.Url))
        {
            await sources.MoveAsync(check.Source, settings.Url, address);
        }

        if (own is null && await sources.MergeIntoTwinAsync(check.Source, read.Visited.ConvertAll(url => url.AbsoluteUri)) is { } twin)
        {
            return twin.IsMerged
                ? new Outcome(OutcomeKind.Nothing, "The source has been removed")
                : throw new FetchException(
                    FailureKind.Permanent,
                    $"This address leads to {twin.Title}, which is a source already. Change that one, and remove this.");
        }

        var isPaged = read.Feed is null ? last?.IsPaged != false : read.Feed.NextPage is not null;
        var outcome = await filing.RunAsync(attempt, check, own, read, isPaged);
        var hasAllPages = read.Remark is null && (read.HasAllPages || last?.HasAllPages == true);
        var folder = own ?? await placing.OwnAsync(check.Source, settings, lastFolder: null);
        var learnt = new Memory(read.Validators, Ledger.DigestOf(address), hasAllPages, folder)
        {
            IsPaged = isPaged,
            AllPagesAt = last is null ? time.GetUtcNow() : last.AllPagesAt,
        };
        return outcome with
        {
            Summary = read.Remark is null ? outcome.Summary : $"{outcome.Summary}. {read.Remark.TrimEnd('.')}",
            Notes = new SourceNotes(attempt.Title, Sql.ToJson(learnt)),
        };
    }

    private static (string Name, DateTimeOffset? Time) SignOf(Entry entry) => (entry.Guid ?? entry.Url, entry.Published);

    // Only a reading of all pages shows which of the older episodes have left the feed.
    private bool AreAllPagesDue(Memory? memory) =>
        memory?.AllPagesAt is not { } readAt || (memory.IsPaged && time.GetUtcNow() - readAt > AllPagesPeriod);

    private async Task<WholeFeed> ReadAsync(Attempt attempt, string? own, Memory? last)
    {
        var (url, known) = (attempt.Settings!.Url, (HashSet<(string, DateTimeOffset?)>?)null);
        try
        {
            var validators = last?.Address == Ledger.DigestOf(url) ? last.Validators : null;
            return await walk.ReadAsync(attempt, new Uri(url), validators, mayDiscover: own is null, IsKnown);
        }
        catch (FetchException failure) when (failure.WantsLogin)
        {
            throw new FetchException(
                failure.Kind, $"{failure.Message} If the feed needs a login, put it before the host as user:password and an at sign.");
        }

        bool IsKnown(Feed page) => last?.HasAllPages == true
            && (known ??= [.. folders.ReadLedger(own!, LedgerPart.WithoutNotes)?.Entries.Select(SignOf) ?? []])
                .IsSupersetOf(EntriesOf(page).Select(pair => SignOf(pair.Entry)));
    }

    /// <summary>Stored as JSON.</summary>
    /// <param name="Address">A digest of the one that the validators are from.</param>
    /// <param name="HasAllPages">The ledger has all that the feed's later pages had.</param>
    private sealed record Memory(Validators? Validators, string Address, bool HasAllPages, string? Folder = null)
    {
        public bool IsPaged { get; init; }

        /// <summary>When a check last set out to read every page. Earlier releases did not store it.</summary>
        public DateTimeOffset? AllPagesAt { get; init; }
    }
}
