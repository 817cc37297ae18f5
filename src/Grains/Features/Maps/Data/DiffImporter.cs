using Lada.Grains.Features.Maps.Sea;
using Lada.Grains.Features.Maps.Search;
using Lada.Grains.Features.Maps.Tiles;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Imports;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Maps.Data;

/// <summary>
/// Applies diffs. Each step can be repeated: osm2pgsql rewrites the same rows, and the table of changes is emptied only
/// once the overview, the coast, the search and the cached tiles have all caught up with it.
/// </summary>
internal sealed class DiffImporter(DatabaseAddress database, Osm2pgsql osm2pgsql, TileExpiry expiry, Atlas atlas, CacheFolder cache)
    : IImporter
{
    public const string NothingImported = "There is no map data yet. Run `lada import osm FILE` first.";

    public string Kind => "osm-diff";

    public Lane Lane => Lane.Cpu;

    public string Resource => MapSession.LockName;

    public Task<string> ImportAsync(IReadOnlyList<string> paths, Attempt attempt)
    {
        var resumption = new Resumption(attempt.ReadCheckpoint<Applied>(), attempt.SaveCheckpointAsync);
        return ApplyAsync(paths, followedEdition: null, attempt.Report, attempt.Cancel, resumption);
    }

    /// <param name="followedEdition">The import that a source has fetched these diffs for; null for files that an admin gives.</param>
    /// <exception cref="InvalidDataException">A file is no whole diff. Those before it are applied.</exception>
    public async Task<string> ApplyAsync(
        IReadOnlyList<string> paths,
        long? followedEdition,
        Action<double, string> report,
        CancellationToken cancel,
        Resumption? resumption = null)
    {
        await using var session = await MapSession.OpenAsync(database, MapSession.Live, cancel);
        if (!await session.HasDataAsync())
        {
            throw new InvalidDataException(NothingImported);
        }

        var edition = await session.OneAsync<long>("SELECT edition FROM about");
        var isFromFeed = followedEdition is not null;
        if (isFromFeed && followedEdition != edition)
        {
            throw new MapReplacedException();
        }

        await Osm2pgsql.RequireAsync();

        // A map that was imported after the last attempt lacks the files which that attempt has applied.
        var earlier = resumption?.From;
        var applied = earlier?.Edition == edition ? earlier : new Applied(edition, Files: 0, Objects: 0);
        try
        {
            foreach (var (index, path) in paths.Index().Skip(applied.Files))
            {
                var objects = await AppendAsync(
                    session, path, isFromFeed, () => report(0.8 * index / paths.Count, $"Applying {Path.GetFileName(path)}"));
                applied = new Applied(edition, applied.Files + 1, applied.Objects + objects);
                if (resumption is not null)
                {
                    await resumption.SaveAsync(applied);
                }
            }
        }
        catch (InvalidDataException)
        {
            await CatchUpAsync(session);
            throw;
        }

        report(0.8, "Updating the search and the tiles");
        var stale = await CatchUpAsync(session);
        return $"Applied {Prose.Count(applied.Objects, "change")}; {Prose.Count(stale, "cached metatile")} to renew";
    }

    /// <summary>For a diff that was cancelled half-way, and so is not run again.</summary>
    public async Task FinishInterruptedAsync(CancellationToken cancel)
    {
        await using var session = await MapSession.OpenAsync(database, MapSession.Live, cancel);
        await CatchUpAsync(session);
    }

    private async Task<int> AppendAsync(MapSession session, string path, bool isFromFeed, Action showLife)
    {
        showLife();
        await using var tidied = ScratchFile.In(cache);
        await using var scratch = ScratchFile.In(cache);
        var (objects, time) = await Task.Run(() => ChangeFile.Tidy(path, tidied, scratch, session.Cancel));
        scratch.SetLength(0);
        await osm2pgsql.AppendAsync(ScratchFile.PathOf(tidied), _ => showLife(), session.Cancel);
        await session.ExecuteAsync(
            "UPDATE about SET data_time = greatest(data_time, @time::timestamptz), has_followed = has_followed OR @isFromFeed",
            new { time, isFromFeed });
        return objects;
    }

    /// <returns>How many cached metatiles it has made stale.</returns>
    private async Task<int> CatchUpAsync(MapSession session)
    {
        var stale = 0;
        if (await session.OneAsync<bool>("SELECT EXISTS (TABLE changes)"))
        {
            await session.ExecuteAsync("ANALYZE changes; BEGIN");
            await Overview.UpdateAsync(session);
            await Coast.UpdateAsync(session);
            await SearchIndex.UpdateAsync(session);
            await session.ExecuteAsync("UPDATE about SET revision = revision + 1");

            // A render that read the old data may not have written its file yet, and would be missed.
            await session.ExecuteAsync($"COMMIT; BEGIN; {MapSession.AwaitRenders}; COMMIT");
            stale = await expiry.ExpireAsync(session);
            await session.ExecuteAsync("BEGIN; TRUNCATE changes; UPDATE about SET settled = revision; COMMIT");
        }

        await atlas.ReloadAsync();
        return stale;
    }

    /// <summary>The checkpoint of an import.</summary>
    internal sealed record Applied(long Edition, int Files, int Objects);

    internal sealed record Resumption(Applied? From, Func<Applied, Task> SaveAsync);
}

internal sealed class MapReplacedException() : Exception("The map was imported anew in the middle of an update, which begins again.");
