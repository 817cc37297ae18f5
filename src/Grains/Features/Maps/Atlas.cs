using System.Data.Common;
using System.Security.Cryptography;
using Dapper;
using Lada.Grains.Features.Maps.Data;
using Lada.Grains.Platform.Cluster;
using Npgsql;

namespace Lada.Grains.Features.Maps;

/// <summary>What the map is made from.</summary>
/// <param name="Edition">Differs after each import of an extract or of water polygons.</param>
[GenerateSerializer, Immutable, Alias("map-data")]
internal sealed record MapData(long Edition, bool HasWater, MapImport? Import)
{
    public static async Task<MapData> ReadAsync(NpgsqlConnection connection)
    {
        var (hasImport, hasWater) = await connection.QuerySingleAsync<(bool, bool)>(
            "SELECT to_regclass('osm.about') IS NOT NULL, to_regclass('osm_water.about') IS NOT NULL");
        var import = hasImport ? await connection.QuerySingleAsync<MapImport>("TABLE osm.about") : null;
        var water = hasWater ? await connection.ExecuteScalarAsync<long>("SELECT edition FROM osm_water.about") : 0;
        return new MapData((import?.Edition ?? 0) ^ water, hasWater, import);
    }
}

[GenerateSerializer, Immutable, Alias("map-import")]
internal sealed record MapImport
{
    [Id(0)] public long Edition { get; init; }

    [Id(1)] public long Revision { get; init; }

    [Id(2)] public string Files { get; init; } = "";

    [Id(3)] public DateTime ImportedAt { get; init; }

    /// <summary>The time of the latest edit that is known to be included.</summary>
    [Id(4)] public DateTime? DataTime { get; init; }

    [Id(5)] public long? FileSequence { get; init; }

    /// <summary>True once a source has applied a diff to it.</summary>
    [Id(6)] public bool HasFollowed { get; init; }

    /// <summary>West, south, east and north of most of it, in metres.</summary>
    [Id(7)] public double[]? Home { get; init; }

    /// <summary>It has replaced data that a source had updated, so a maps/state.txt from before it describes that data.</summary>
    [Id(8)] public bool ReplacesFollowed { get; init; }
}

[Alias("atlas")]
internal interface IAtlasGrain : IGrainWithStringKey
{
    [Alias("get")]
    Task<MapData> GetAsync();

    [Alias("reload")]
    Task ReloadAsync();

    /// <summary>What to install before an import can work; null if that is nothing.</summary>
    [Alias("lack")]
    Task<string?> FindLackAsync();
}

/// <summary>Keeps the description of the data in memory, so that no tile needs the database to know whether it is current.</summary>
[GrainType("atlas"), KeepAlive]
internal sealed class AtlasGrain(NpgsqlDataSource database) : Grain, IAtlasGrain
{
    private MapData? data;

    public async Task<MapData> GetAsync()
    {
        if (data is null)
        {
            await using var connection = await database.OpenConnectionAsync();
            data = await MapData.ReadAsync(connection);
        }

        return data;
    }

    public Task ReloadAsync()
    {
        data = null;
        return GetAsync();
    }

    public async Task<string?> FindLackAsync()
    {
        await using var connection = await database.OpenConnectionAsync();
        return await PostGis.FindLackAsync(connection) ?? await Osm2pgsql.FindLackAsync();
    }
}

/// <summary>This silo's copy of what <see cref="AtlasGrain"/> knows, which spares most tiles a call.</summary>
internal sealed class Atlas(IGrainFactory grains, TimeProvider time)
{
    private static readonly TimeSpan Lease = TimeSpan.FromMilliseconds(500);

    private volatile Asking? latest;
    private volatile MapData? known;

    public static long NewEdition() => BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long)));

    /// <returns>While the grain does not answer, what it last said; null if it never has.</returns>
    public async ValueTask<MapData?> GetAsync()
    {
        if (latest is not { } asking || (asking.Answer.IsCompleted && time.GetElapsedTime(asking.Began) > Lease))
        {
            latest = asking = new Asking(time.GetTimestamp(), AskAsync());
        }

        await asking.Answer;
        return known;
    }

    public async ValueTask<MapData> RequireAsync() => await GetAsync() ?? await grains.Get<IAtlasGrain>().GetAsync();

    public Task ReloadAsync() => grains.Get<IAtlasGrain>().ReloadAsync();

    /// <summary>Returns when no silo takes the old edition for the current one any more.</summary>
    public async Task AnnounceAsync()
    {
        await ReloadAsync();
        await Task.Delay(Lease, time);
    }

    private async Task AskAsync()
    {
        try
        {
            known = await grains.Get<IAtlasGrain>().GetAsync().WaitAsync(TimeSpan.FromSeconds(known is null ? 5 : 0.5), time);
        }
        catch (Exception failure) when (failure is DbException or TimeoutException or OrleansException)
        {
            // Cached tiles are served without it.
        }
    }

    private sealed record Asking(long Began, Task Answer);
}
