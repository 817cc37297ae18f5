using Lada.Grains.Archive;
using Lada.Grains.Catalogue;
using Lada.Grains.Downloads;
using Lada.Grains.Downloads.Orders;
using Lada.Grains.Downloads.Running;
using Lada.Grains.Downloads.Sources;
using Lada.Grains.Feeds;
using Lada.Grains.Feeds.Reading;
using Lada.Grains.Outbound;
using Lada.Grains.Podcasts.Sponsors;
using Lada.Grains.Storage;
using Lada.Grains.Text;

namespace Lada.Grains.Podcasts.Fetching;

/// <summary>A podcast's feed. A check brings its folder's ledger up to date, and asks for what the folder lacks.</summary>
internal sealed class PodcastSource(
    FeedWalk walk,
    FeedFolders folders,
    PodcastPlacing placing,
    EpisodeVideos videos,
    ArchiveFiles archive,
    Sql sql,
    IGrainFactory grains,
    TimeProvider time) : ISourceKind
{
    public const string Kind = "podcast";

    private const int LongestDescription = 4_000;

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

    public async Task<Outcome> CheckAsync(Attempt attempt, Check check)
    {
        var (order, own) = (attempt.Order!, await placing.OwnAsync(check.Source, attempt.Order!));
        var last = own is not null && check is { IsFull: false, Memory: { } memory } ? Sql.FromJson<Memory>(memory) : null;
        var read = await ReadAsync(attempt, own, last);
        var items = read.Feed is null ? [] : EntriesOf(read.Feed);
        if (own is null && items is [] && read.Feed!.Items.Count > 0)
        {
            throw new FetchException(Setback.Final, $"This feed has {Prose.Count(read.Feed.Items.Count, "item")}, but no recordings.");
        }

        var outcome = await UpdateAsync(attempt, check, own, read, items);
        if (Secrets.WithoutLogin(read.Address.AbsoluteUri) != Secrets.WithoutLogin(order.Url))
        {
            await grains.Get<ISourceListGrain>().MoveAsync(check.Source, order.Url, read.Address.AbsoluteUri);
        }

        var remembered = new Memory(read.Validators, Ledger.DigestOf(read.Address.AbsoluteUri), read.Remark is null && (read.HasAllPages || last?.HasAllPages == true));
        return outcome with
        {
            Summary = read.Remark is null ? outcome.Summary : $"{outcome.Summary}. {read.Remark.TrimEnd('.')}",
            Notes = new SourceNotes(attempt.Title, Sql.ToJson(remembered)),
        };
    }

    private static Ledger Merge(Ledger ledger, WholeFeed read, List<(Entry Entry, FeedItem Item)> items, Attempt attempt, DateTimeOffset now)
    {
        var (rules, itemOf) = (new PodcastRules(attempt.Order), items.DistinctBy(pair => pair.Entry).ToDictionary());
        var listed = EntryMatching.Distinct(items.Select(pair => pair.Entry));
        var matches = EntryMatching.Match(ledger.Entries, listed);
        var noted = listed.Select((entry, i) => entry with
        {
            Notes = ShowNotes.Clean(rules.NotesOf(itemOf[entry]), WebAddresses.Parse(entry.Facts.Link) ?? read.Address, matches[i]?.Notes),
        });
        var head = read.Feed!.Head;
        return ledger with
        {
            Head = head with
            {
                Title = head.Title ?? ledger.Head.Title,
                Description = ShowNotes.PlainText(head.Description, LongestDescription),
                Cover = head.Cover ?? ledger.Head.Cover,
            },
            Entries = EntryMatching.Merge(ledger.Entries, [.. noted], matches, attempt.Download.Source!, read.HasAllPages, now),
        };
    }

    private async Task<WholeFeed> ReadAsync(Attempt attempt, string? own, Memory? last)
    {
        // Read only where there are pages.
        var known = new Lazy<HashSet<(string?, DateTimeOffset?)>>(() =>
            [.. folders.ReadLedger(own!)?.Entries.Select(entry => (entry.Guid ?? entry.Url, entry.Published)) ?? []]);
        try
        {
            var validators = last?.Address == Ledger.DigestOf(attempt.Order!.Url) ? last.Validators : null;
            return await walk.ReadAsync(attempt, new Uri(attempt.Order.Url), validators, mayDiscover: own is null, IsKnown);
        }
        catch (FetchException failure) when (failure.WantsLogin)
        {
            throw new FetchException(
                failure.Setback, $"{failure.Message} If the feed needs a login, put it before the host as user:password and an at sign.");
        }

        bool IsKnown(FeedItem item) => last?.HasAllPages == true
            && item.Enclosures.Where(file => file.MayPlay).Select(file => (item.Guid ?? file.Url.AbsoluteUri, item.Published)).ToList() is var signs
            && (signs is [] || signs.Exists(sign => known.Value.Contains(sign)));
    }

    private async Task<Outcome> UpdateAsync(Attempt attempt, Check check, string? own, WholeFeed read, List<(Entry Entry, FeedItem Item)> items)
    {
        await using var turn = await folders.LockAsync(PodcastFolders.Podcasts, attempt.Cancel);
        var (order, now) = (attempt.Order!, time.GetUtcNow());
        var path = own ?? await placing.ChooseAsync(order, read.Address, read.Feed!.Head.Title, items.ConvertAll(pair => pair.Entry));
        var before = folders.ReadLedger(path) ?? new Ledger();
        var ledger = (read.Feed is null ? before : Merge(before, read, items, attempt, now)).With(check.Source, order.Url, read.Address.AbsoluteUri);
        attempt.Retitle(ledger.Head.Title ?? PodcastFolders.TitleOf(path));

        var folder = await folders.OpenAsync(path, ledger.Entries, attempt.Cancel);
        var joined = folder.Join(ledger.Entries);
        var adopted = await AdoptAsync(folder, ledger.Entries, joined);
        var entries = ledger.Entries.ConvertAll(entry =>
            adopted.TryGetValue(entry.Id, out var file) && joined.TryAdd(entry.Id, file) ? entry with { FormerId = entry.FormerId ?? file.Id } : entry);
        ledger = ledger with { Entries = folder.Name(entries, joined, EpisodeFileNames.StemOf) };

        var plan = new PodcastPlan(folder, ledger, before, joined, new PodcastRules(order), check, now);
        await folders.SaveAsync(folder, ledger, joined, plan.Wanted, attempt.Cancel);
        var pictures = archive.List($"{path}/{ShowNotes.PictureFolder}")?.Select(file => Path.GetFileNameWithoutExtension(file.Name)) ?? [];

        // With episodes in the folder, the sync has not failed even if each new one does.
        return new Outcome(joined.Count > 0 ? Yield.Fetched : Yield.Nothing, plan.Summary(adopted.Count, isUnchanged: read.Feed is null))
        {
            Next =
            [
                .. plan.Episodes(),
                .. plan.Extras([.. pictures], file => archive.Locate(file) is not null),
                .. await videos.RequestsAsync(path, new PodcastRules(order), check),
            ],
        };
    }

    private async Task<Dictionary<string, MediaFile>> AdoptAsync(FeedFolder folder, List<Entry> entries, Dictionary<string, MediaFile> joined)
    {
        if (folder.Strays(joined) is not [_, ..] strays)
        {
            return [];
        }

        var titles = await sql.ListAsync<(string, string)>(
            "SELECT id, coalesce(reading::json ->> 'title', '') FROM catalogue WHERE id = ANY(@ids)",
            new { ids = strays.ConvertAll(file => file.Id) });
        return Adoption.Match(entries, strays, titles.ToDictionary()).Where(pair => !joined.ContainsKey(pair.Key)).ToDictionary();
    }

    /// <summary>Stored as JSON.</summary>
    /// <param name="Address">A digest of the one that the validators are from.</param>
    /// <param name="HasAllPages">The ledger has all that the feed's later pages had.</param>
    private sealed record Memory(Validators? Validators, string Address, bool HasAllPages);
}
