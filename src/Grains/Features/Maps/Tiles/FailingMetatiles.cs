using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Maps.Tiles;

/// <param name="Key">Its layer, zoom, x and y, as in the address of its first tile.</param>
/// <param name="LastDrawnAt">Null if it has never been drawn.</param>
[GenerateSerializer, Immutable, Alias("failing-metatile")]
internal sealed record FailingMetatile(string Key, int Failures, string Error, DateTimeOffset NextTryAt, DateTimeOffset? LastDrawnAt);

/// <summary>Only for a cluster that has a silo with the render role, as the metatiles' grains live there.</summary>
[Alias("failing-metatiles")]
internal interface IFailingMetatilesGrain : IGrainWithStringKey
{
    [Alias("list")]
    Task<Paged<FailingMetatile>> ListAsync(Window window);

    /// <summary>Has them drawn now, with no wait for their next tries.</summary>
    [Alias("retry")]
    Task RetryAsync();
}

[GrainType("failing-metatiles"), StatelessWorker]
internal sealed class FailingMetatilesGrain(Sql sql) : Grain, IFailingMetatilesGrain
{
    // More would not fit into the queue of renders.
    private const int MostRetried = 48;

    public async Task<Paged<FailingMetatile>> ListAsync(Window window)
    {
        var keys = await ListKeysAsync(window);
        var failing = await Task.WhenAll(keys.Items.Select(DescribeAsync));
        return new Paged<FailingMetatile>([.. failing.OfType<FailingMetatile>()], keys.Total);
    }

    public async Task RetryAsync()
    {
        var keys = await ListKeysAsync(new Window(0, MostRetried));
        await Task.WhenAll(keys.Items.Select(key => GrainFactory.Get<IMetatileGrain>(key).RetryAsync()));
    }

    private Task<Paged<string>> ListKeysAsync(Window window) => sql.PageAsync<string>(
        "SELECT key FROM failing_metatiles ORDER BY key LIMIT @Limit OFFSET @Offset; SELECT count(*) FROM failing_metatiles", window);

    private async Task<FailingMetatile?> DescribeAsync(string key)
    {
        var state = await GrainFactory.Get<IMetatileGrain>(key).GetStateAsync();
        return state.Failures is { } failures
            ? new FailingMetatile(key, failures.Count, failures.Error, failures.NextTryAt, state.LastRender?.At)
            : null;
    }
}
