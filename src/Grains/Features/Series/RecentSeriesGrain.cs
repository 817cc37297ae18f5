using Lada.Grains.Platform.Cluster;

namespace Lada.Grains.Features.Series;

/// <summary>Keyed by profile: the series that it has watched lately, the latest first.</summary>
[Alias("recent-series")]
internal interface IRecentSeriesGrain : IGrainWithStringKey
{
    [Alias("note")]
    Task NoteAsync(string seriesId);

    [Alias("list")]
    Task<List<string>> ListAsync();
}

[GrainType("recent-series")]
internal sealed class RecentSeriesGrain([PersistentState("recent-series")] IPersistentState<RecentSeriesState> stored)
    : Grain, IRecentSeriesGrain
{
    private const int Kept = 30;

    public Task NoteAsync(string seriesId) => stored.State.Ids.FirstOrDefault() == seriesId
        ? Task.CompletedTask
        : stored.SaveAsync(new RecentSeriesState { Ids = [.. stored.State.Ids.Prepend(seriesId).Distinct().Take(Kept)] });

    public Task<List<string>> ListAsync() => Task.FromResult(stored.State.Ids);
}

[GenerateSerializer, Alias("recent-series-state")]
internal sealed record RecentSeriesState
{
    [Id(0)] public List<string> Ids { get; init; } = [];
}
