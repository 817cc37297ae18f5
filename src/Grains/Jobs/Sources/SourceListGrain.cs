using System.Security.Cryptography;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs.Sources;

[Alias("source-list")]
internal interface ISourceListGrain : IGrainWithStringKey
{
    /// <summary>Adds a source, or changes the one with this id, unless another has its kind and address.</summary>
    [Alias("save")]
    Task<SavedSource> SaveAsync(string? id, string kind, SourceSettings settings, string schedule, bool isPaused);

    /// <summary>Stores where a source's site has moved it to, unless it has been edited since, or another source is there.</summary>
    [Alias("move")]
    Task MoveAsync(string id, string from, string to);

    /// <summary>Removes a new source if one of the addresses that it has led to belongs to another source.</summary>
    /// <returns>That other source; null if there is none. A source with rules or a folder of its own is never removed.</returns>
    [Alias("merge")]
    Task<MergeOutcome?> MergeIntoTwinAsync(string id, List<string> addresses);

    /// <summary>The source that a removed one was merged into; null for any other id.</summary>
    [Alias("successor")]
    Task<string?> FindSuccessorAsync(string id);

    /// <summary>Its files stay.</summary>
    [Alias("remove")]
    Task RemoveAsync(string id);

    /// <summary>Null if there is no such source.</summary>
    [Alias("get")]
    Task<SourceView?> GetAsync(string id);

    /// <summary>By title.</summary>
    [Alias("list")]
    Task<Paged<SourceView>> ListAsync(Window window);

    [Alias("of-kind")]
    Task<List<SourceView>> ListKindAsync(string kind);

    /// <summary>The addresses of all sources of a kind, by id and without their logins.</summary>
    [Alias("addresses")]
    Task<Dictionary<string, string>> AddressesAsync(string kind);
}

/// <param name="IsTwin">True if nothing was saved, and the id is that of the source that was there first.</param>
[GenerateSerializer, Immutable, Alias("saved-source")]
internal sealed record SavedSource(string Id, bool IsTwin);

/// <param name="Title">That of the source which was there first.</param>
[GenerateSerializer, Immutable, Alias("merge-outcome")]
internal sealed record MergeOutcome(string Title, bool IsMerged);

/// <summary>Knows all sources, and adds one at a time so that no address gets two.</summary>
[GrainType("source-list")]
internal sealed class SourceListGrain(
    [PersistentState("source-list")] IPersistentState<SourceListState> list,
    IEnumerable<ISourceKind> kinds,
    SourceNotesStore notes,
    SourceDownloads downloads) : Grain, ISourceListGrain
{
    public async Task<SavedSource> SaveAsync(string? id, string kind, SourceSettings settings, string schedule, bool isPaused)
    {
        var twin = TwinOf(id, kind, settings.Url);
        if (twin is not null && await GrainFactory.Get<ISourceGrain>(twin).GetAsync() is not null)
        {
            return new SavedSource(twin, IsTwin: true);
        }

        // The list first, so that no source runs unlisted. An entry that a crash has left without a source is used again.
        id ??= twin ?? RandomNumberGenerator.GetHexString(12, lowercase: true);
        await StoreEntryAsync(id, SourceEntry.Of(kind, settings));
        await GrainFactory.Get<ISourceGrain>(id).SaveAsync(kind, settings, schedule, isPaused);
        return new SavedSource(id, IsTwin: false);
    }

    public async Task MoveAsync(string id, string from, string to)
    {
        var source = await GrainFactory.Get<ISourceGrain>(id).GetAsync();
        if (source?.Settings.Url == from && TwinOf(id, source.Kind, to) is null)
        {
            await StoreEntryAsync(
                id, SourceEntry.Of(source.Kind, source.Settings with { Url = to, Given = source.Settings.Given ?? from }));
            await GrainFactory.Get<ISourceGrain>(id).MoveAsync(to);
        }
    }

    public async Task<MergeOutcome?> MergeIntoTwinAsync(string id, List<string> addresses)
    {
        if (await GrainFactory.Get<ISourceGrain>(id).GetAsync() is not { } source)
        {
            return null;
        }

        var twinId = addresses.Select(address => TwinOf(id, source.Kind, address)).FirstOrDefault(twin => twin is not null);
        if (twinId is null || await GetAsync(twinId) is not { } twin)
        {
            return null;
        }

        var hasOwnSettings = source.Settings is not { Directory: null, Library: null }
            || source.Settings.Rules.Count > 0;
        if (hasOwnSettings && !source.Settings.HasSameRules(twin.Source.Settings))
        {
            return new MergeOutcome(twin.Title, IsMerged: false);
        }

        var entry = list.State.Entries[twinId];
        await StoreEntryAsync(twinId, entry with { Merged = new(entry.Merged ?? []) { [id] = Secrets.WithoutLogin(source.Settings.Url) } });
        await downloads.EndCheckAsync(id, $"This address leads to {twin.Title}, which is a source already, so no second one was kept");
        await RemoveAsync(id);
        return new MergeOutcome(twin.Title, IsMerged: true);
    }

    public Task<string?> FindSuccessorAsync(string id) =>
        Task.FromResult<string?>(list.State.Entries.FirstOrDefault(entry => entry.Value.Merged?.ContainsKey(id) == true).Key);

    public async Task RemoveAsync(string id)
    {
        await GrainFactory.Get<ISourceGrain>(id).RemoveAsync();
        await list.SaveAsync(new SourceListState { Entries = list.State.Entries.Where(entry => entry.Key != id).ToDictionary() });
    }

    public async Task<SourceView?> GetAsync(string id) =>
        list.State.Entries.ContainsKey(id) ? (await ViewAsync([id], await notes.TitlesAsync())).FirstOrDefault() : null;

    public async Task<Paged<SourceView>> ListAsync(Window window)
    {
        var titles = await notes.TitlesAsync();
        var ids = list.State.Entries.OrderBy(
            entry => Folding.SortKey(titles.GetValueOrDefault(entry.Key, entry.Value.Url)),
            StringComparer.Ordinal);
        var page = window.Over([.. ids.Select(entry => entry.Key)]);
        return new Paged<SourceView>(await ViewAsync(page.Items, titles), page.Total);
    }

    public async Task<List<SourceView>> ListKindAsync(string kind) => await ViewAsync(
        [.. list.State.Entries.Where(entry => entry.Value.Kind == kind).Select(entry => entry.Key)], await notes.TitlesAsync());

    public Task<Dictionary<string, string>> AddressesAsync(string kind) =>
        Task.FromResult(list.State.Entries
            .Where(entry => entry.Value.Kind == kind)
            .ToDictionary(entry => entry.Key, entry => entry.Value.Url));

    private string? TwinOf(string? id, string kind, string url)
    {
        // A source that stays at its address has no twin, even if an earlier release has let a second one in.
        if (id is not null && list.State.Entries.GetValueOrDefault(id)?.Url == Secrets.WithoutLogin(url))
        {
            return null;
        }

        var sourceKind = kinds.FirstOrDefault(one => one.Name == kind);
        var others = list.State.Entries.Where(other => other.Key != id && other.Value.Kind == kind);
        return others.FirstOrDefault(other => IsTwin(other.Value)).Key;

        bool IsTwin(SourceEntry other) =>
            other.Covers(url) || sourceKind?.IsSameSource(new Uri(other.Url), new Uri(url)) == true;
    }

    private Task StoreEntryAsync(string id, SourceEntry entry)
    {
        // The addresses that were merged into a source lead to its feed only for as long as it stays on that feed.
        if (entry.Merged is null && list.State.Entries.GetValueOrDefault(id) is { } before && before.Covers(entry.Given ?? entry.Url))
        {
            entry = entry with { Merged = before.Merged };
        }

        return list.SaveAsync(new SourceListState { Entries = new(list.State.Entries) { [id] = entry } });
    }

    private async Task<List<SourceView>> ViewAsync(List<string> ids, Dictionary<string, string> titles)
    {
        var sources = (await Task.WhenAll(ids.Select(id => GrainFactory.Get<ISourceGrain>(id).GetAsync()))).OfType<Source>().ToList();
        if (sources.Count == 0)
        {
            return [];
        }

        var syncs = await GrainFactory.Get<IJobListGrain>().FindAsync([.. sources.Select(source => source.LastSync).OfType<string>()]);
        var syncing = syncs.Where(sync => !sync.HasEnded()).Select(sync => sync.Source!);
        var counts = (await downloads.CountAsync(ids, idle: [.. ids.Except(syncing)])).ToDictionary(count => count.Source);
        return sources.ConvertAll(source => new SourceView(
            source,
            titles.GetValueOrDefault(source.Id) ?? Secrets.Hide(source.Settings.Url),
            syncs.Find(sync => sync.Id == source.LastSync))
        {
            FailedCount = counts.GetValueOrDefault(source.Id)?.Failed ?? 0,
            PendingCount = counts.GetValueOrDefault(source.Id)?.Pending ?? 0,
        });
    }
}
