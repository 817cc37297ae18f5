using System.Security.Cryptography;
using Lada.Grains.Downloads.Orders;
using Lada.Grains.Outbound;
using Lada.Grains.Storage;
using Lada.Grains.Text;

namespace Lada.Grains.Downloads.Sources;

[Alias("source-list")]
internal interface ISourceListGrain : IGrainWithStringKey
{
    /// <summary>Adds a source, or changes the one with this id, unless another has its kind and address.</summary>
    [Alias("save")]
    Task<SavedSource> SaveAsync(string? id, string kind, Order order, string schedule, bool isPaused);

    /// <summary>Stores where a source's site has moved it to, unless it has been edited since, or another source is there.</summary>
    [Alias("move")]
    Task MoveAsync(string id, string from, string to);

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

    /// <summary>The addresses of all sources of a kind, without their logins.</summary>
    [Alias("addresses")]
    Task<List<string>> AddressesAsync(string kind);
}

/// <param name="IsTwin">True if nothing was saved, and the id is that of the source that was there first.</param>
[GenerateSerializer, Immutable, Alias("saved-source")]
internal sealed record SavedSource(string Id, bool IsTwin);

[GenerateSerializer, Immutable, Alias("source-view")]
internal sealed record SourceView(Source Source, string Title, DownloadInfo? LastSync);

/// <summary>Knows all sources, and adds one at a time so that no address gets two.</summary>
[GrainType("source-list")]
internal sealed class SourceListGrain([PersistentState("source-list")] IPersistentState<SourceListState> list, SourceNotesStore notes)
    : Grain, ISourceListGrain
{
    public async Task<SavedSource> SaveAsync(string? id, string kind, Order order, string schedule, bool isPaused)
    {
        var entry = SourceEntry.Of(kind, order.Url, order.Given);
        var twin = TwinOf(id, entry);
        if (twin is not null && await GrainFactory.Get<ISourceGrain>(twin).GetAsync() is not null)
        {
            return new SavedSource(twin, IsTwin: true);
        }

        // The list first, so that no source runs unlisted. An entry that a crash has left without a source is used again.
        id ??= twin ?? RandomNumberGenerator.GetHexString(12, lowercase: true);
        await list.SaveAsync(new SourceListState { Entries = new(list.State.Entries) { [id] = entry } });
        await GrainFactory.Get<ISourceGrain>(id).SaveAsync(kind, order, schedule, isPaused);
        return new SavedSource(id, IsTwin: false);
    }

    public async Task MoveAsync(string id, string from, string to)
    {
        if (await GrainFactory.Get<ISourceGrain>(id).GetAsync() is { } source
            && source.Order.Url == from
            && SourceEntry.Of(source.Kind, to, source.Order.Given ?? from) is var entry
            && TwinOf(id, entry) is null)
        {
            await list.SaveAsync(new SourceListState { Entries = new(list.State.Entries) { [id] = entry } });
            await GrainFactory.Get<ISourceGrain>(id).MoveAsync(to);
        }
    }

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

    public Task<List<string>> AddressesAsync(string kind) =>
        Task.FromResult(list.State.Entries.Values.Where(entry => entry.Kind == kind).Select(entry => entry.Url).ToList());

    private string? TwinOf(string? id, SourceEntry entry) => list.State.Entries.FirstOrDefault(other =>
        other.Key != id && other.Value.Kind == entry.Kind && (other.Value.Url == entry.Url || other.Value.Given == entry.Url)).Key;

    private async Task<List<SourceView>> ViewAsync(List<string> ids, Dictionary<string, string> titles)
    {
        var sources = (await Task.WhenAll(ids.Select(id => GrainFactory.Get<ISourceGrain>(id).GetAsync()))).OfType<Source>().ToList();
        var syncs = await GrainFactory.Get<IDownloadListGrain>().FindAsync([.. sources.Select(source => source.LastSync).OfType<string>()]);
        return sources.ConvertAll(source => new SourceView(
            source,
            titles.GetValueOrDefault(source.Id) ?? Secrets.Hide(source.Order.Url),
            syncs.Find(sync => sync.Id == source.LastSync)));
    }
}

[GenerateSerializer, Immutable, Alias("source-entry")]
internal sealed record SourceEntry(string Kind, string Url, string? Given = null)
{
    public static SourceEntry Of(string kind, string url, string? given) =>
        new(kind, Secrets.WithoutLogin(url), given is null ? null : Secrets.WithoutLogin(given));
}

[GenerateSerializer, Alias("source-list-state")]
internal sealed record SourceListState
{
    [Id(0)] public Dictionary<string, SourceEntry> Entries { get; init; } = [];
}
