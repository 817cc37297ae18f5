using Lada.Grains.Features.Podcasts.Sponsors;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Upstream;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Processes;

namespace Lada.Grains.Features.Podcasts.Fetching;

/// <summary>Brings a podcast's ledger up to date with what its feed has said, and asks for what its folder lacks.</summary>
internal sealed class PodcastFiling(
    FeedFolders folders,
    FeedListings listings,
    PodcastPlacing placing,
    EpisodeVideos videos,
    ArchiveFiles archive,
    MemoryBudget budget,
    Sql sql,
    TimeProvider time)
{
    private const int LongestDescription = 4_000;

    /// <param name="own">The source's folder; null if it has none yet.</param>
    /// <param name="isPaged">The feed has several pages, so its answer says nothing about those that were not read.</param>
    public async Task<Outcome> RunAsync(Attempt attempt, Check check, string? own, WholeFeed read, bool isPaged)
    {
        await using var turn = await folders.LockAsync(PodcastFolders.Podcasts, attempt.Cancel);
        var (settings, rules) = (attempt.Settings!, new PodcastRules(attempt.Settings));
        var path = own ?? await placing.ChooseAsync(settings, read.Address, read.Feed!);
        await budget.AddForAsync(attempt, $"{path}/{Ledger.FileName}", Ledger.MemoryFor(archive, path));
        var before = folders.ReadLedger(path) ?? new Ledger();
        var ledger = Merge(before, read, rules, check.Source).With(check.Source, settings.Url, read.Address.AbsoluteUri);
        attempt.Retitle(ledger.Head.Title ?? PodcastFolders.TitleOf(path));

        var folder = await folders.OpenAsync(path, ledger.Entries, attempt.Cancel);
        var joined = folder.Join(ledger.Entries);
        var (entries, adopted) = await AdoptAsync(folder.Strays(joined), ledger.Entries, joined);
        ledger = ledger with { Entries = folder.Name(entries, joined, EpisodeFileNames.StemOf) };

        var plan = new PodcastPlan(folder, ledger, before, joined, rules, check, time.GetUtcNow());
        await folders.SaveAsync(folder, ledger, joined, plan.Wanted, attempt.Cancel);
        var shown = isPaged ? OnPagesRead(plan.Listed, read) : plan.Listed;
        await listings.NoteAsync(check.Source, ledger, shown, plan.WithinRules);
        var pictures = archive.List($"{path}/{ShowNotes.PictureFolder}")?.Select(file => Path.GetFileNameWithoutExtension(file.Name)) ?? [];

        // With episodes in the folder, the sync has not failed even if each new one does.
        return new Outcome(
            joined.Count > 0 ? OutcomeKind.Fetched : OutcomeKind.Nothing, plan.Summary(adopted, isUnchanged: read.Feed is null))
        {
            Next =
            [
                .. plan.Episodes(),
                .. plan.Extras([.. pictures], file => archive.Locate(file) is not null),
                .. await videos.RequestsAsync(path, rules, check),
            ],
            ListsAllOfKind = EpisodeDownload.Kind,
        };
    }

    private static IEnumerable<Entry> OnPagesRead(IEnumerable<Entry> entries, WholeFeed read)
    {
        if (read.Feed is null)
        {
            return [];
        }

        var keysRead = PodcastSource.EntriesOf(read.Feed).Select(pair => KeyOf(pair.Entry)).ToHashSet();
        return entries.Where(entry => keysRead.Contains(KeyOf(entry)));

        static (string?, string, DateTimeOffset?) KeyOf(Entry entry) => (entry.Guid, entry.Url, entry.Published);
    }

    private Ledger Merge(Ledger ledger, WholeFeed read, PodcastRules rules, string source)
    {
        if (read.Feed is not { Head: var head } feed)
        {
            return ledger;
        }

        var items = PodcastSource.EntriesOf(feed);
        var (listed, itemOf) = (
            EntryMatching.Distinct(items.Select(pair => pair.Entry)), items.DistinctBy(pair => pair.Entry).ToDictionary());
        var matches = EntryMatching.Match(ledger.Entries, listed);
        var noted = listed.Select((entry, i) => entry with
        {
            Notes = ShowNotes.Clean(rules.NotesOf(itemOf[entry]), WebAddresses.Parse(entry.Facts.Link) ?? read.Address, matches[i]?.Notes),
        });
        return ledger with
        {
            Head = head with
            {
                Title = head.Title ?? ledger.Head.Title,
                Description = ShowNotes.PlainText(head.Description, LongestDescription),
                Cover = head.Cover ?? ledger.Head.Cover,
            },
            Entries = EntryMatching.Merge(ledger.Entries, [.. noted], matches, source, read.HasAllPages, time.GetUtcNow()),
        };
    }

    // Adds to the joined files. An adopted one has been served by itself, and keeps that guid.
    private async Task<(List<Entry> Entries, int Adopted)> AdoptAsync(
        List<MediaFile> strays, List<Entry> entries, Dictionary<string, MediaFile> joined)
    {
        var titles = await sql.ListAsync<(string, string)>(
            "SELECT id, coalesce(reading::json ->> 'title', '') FROM files WHERE id = ANY(@ids)",
            new { ids = strays.ConvertAll(file => file.Id) });
        var adopted = Adoption
            .Match(entries, strays, titles.ToDictionary())
            .Where(pair => joined.TryAdd(pair.Key, pair.Value))
            .ToDictionary();
        var marked = entries.ConvertAll(entry => entry with { FormerId = entry.FormerId ?? adopted.GetValueOrDefault(entry.Id)?.Id });
        return (marked, adopted.Count);
    }
}
