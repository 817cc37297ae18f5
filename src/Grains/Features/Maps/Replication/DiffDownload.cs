using Lada.Grains.Features.Maps.Data;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Transfers;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Maps.Replication;

/// <summary>Fetches a feed's diffs in order and applies them, a batch at a time.</summary>
internal sealed class DiffDownload(
    OutboundHttp http, HttpTransfer transfer, WorkFolders folders, DiffFolder diffs, DiffImporter importer, IGrainFactory grains)
    : IJobKind
{
    public const string Kind = "osm-diffs";

    // Catching up costs the same for a minute's diff as for an hour's.
    private const int BatchSize = 60;
    private const long BatchBytes = 200_000_000;

    // A feed as young as this is applied from its beginning, which is right for data of any age.
    private const int MostToReplay = 100;

    public string Name => Kind;

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        if (attempt.Settings is null)
        {
            return new Outcome(OutcomeKind.Nothing, "The source has been removed");
        }

        var folder = await folders.ClaimAsync(attempt, DiffFolder.Waiting, Kind);
        var waiting = Path.GetDirectoryName(folder.Path)!;
        attempt.WatchRoomIn(waiting);
        var feed = new ReplicationFeed(http, attempt);
        var latest = await feed.LatestAsync();
        var import = (await grains.Get<IAtlasGrain>().GetAsync()).Import;
        var state = diffs.IsStateOfReplacedData(import) ? null : diffs.ReadState();
        var applied = 0;
        var bytes = 0L;
        var start = await FindStartAsync(feed, import, state, latest);
        if (start != state)
        {
            await diffs.WriteStateAsync(new FeedState(start));
        }

        try
        {
            for (var sequence = start + 1; sequence <= latest.Sequence; sequence++)
            {
                var path = Path.Join(waiting, $"{sequence}.osc.gz");
                await FetchAsync(attempt, feed.DiffUrl(sequence), folder, path);
                await diffs.WriteStateAsync(sequence == latest.Sequence ? latest : new FeedState(sequence));
                if ((bytes += new FileInfo(path).Length) > BatchBytes || (sequence - start) % BatchSize == 0)
                {
                    (applied, bytes) = (applied + await ApplyWaitingAsync(attempt, import), 0);
                }
            }
        }
        catch (FetchException) when (!attempt.Cancel.IsCancellationRequested)
        {
            await ApplyWaitingAsync(attempt, import);
            throw;
        }

        applied += await ApplyWaitingAsync(attempt, import);
        return import is null
            ? new Outcome(
                OutcomeKind.Nothing, $"{Prose.Count(diffs.ListWaiting().Count, "diff")} in {DiffFolder.Waiting} for after an import")
            : new Outcome(
                applied > 0 ? OutcomeKind.Fetched : OutcomeKind.Nothing, $"Applied {Prose.Count(applied, "diff")}, up to {latest.Sequence}");
    }

    private async Task<long> FindStartAsync(ReplicationFeed feed, MapImport? import, long? state, FeedState latest)
    {
        if (state > latest.Sequence)
        {
            throw new FetchException(
                FailureKind.Unexplained,
                $"maps/state.txt is at diff {state}, and this feed only at {latest.Sequence}. "
                + "If it is another feed's number, remove the file.");
        }

        // A new import can be older than the state.
        var isNew = state is null || (import is { HasFollowed: false } && diffs.ListWaiting() is []);
        var byTime = isNew && import is not null ? await feed.FindStartAsync(import, latest) : null;
        var lack = import is null ? DiffImporter.NothingImported
            : import.DataTime is { } time ? $"The map's data is of {Formats.Day(time)}, and this feed does not reach back so far."
            : "The imported file does not say how old it is.";
        return new[] { state, byTime }.Min()
            ?? (import?.FileSequence <= latest.Sequence ? import.FileSequence : null)
            ?? (latest.Sequence <= MostToReplay ? 0 : throw new FetchException(
                FailureKind.Permanent,
                $"{lack} To begin anyway, write the number of the last diff that the data has into maps/state.txt."));
    }

    private async Task FetchAsync(Attempt attempt, Uri url, WorkFolder folder, string target)
    {
        folder.KeepOnlyFor(url.AbsoluteUri);
        var fetched = await transfer.FetchAsync(attempt, url, folder);
        try
        {
            await Task.Run(() => ChangeFile.Check(fetched, attempt.Cancel));
        }
        catch (InvalidDataException fault)
        {
            folder.Empty();
            throw new FetchException(FailureKind.Unexplained, fault.Message.Replace(fetched, url.AbsolutePath, StringComparison.Ordinal));
        }

        ArchiveWriter.Publish(fetched, target, replace: true);
    }

    private async Task<int> ApplyWaitingAsync(Attempt attempt, MapImport? import)
    {
        var paths = import is null ? [] : diffs.ListWaiting();
        foreach (var batch in paths.Chunk(BatchSize))
        {
            try
            {
                attempt.Log(await importer.ApplyAsync(batch, followedEdition: import!.Edition, Show, attempt.Cancel));
            }
            catch (MapReplacedException replaced)
            {
                // The new data may lack earlier diffs, which these would hide.
                diffs.ForgetState();
                paths.ForEach(File.Delete);
                throw new FetchException(FailureKind.Transient, replaced.Message);
            }
            catch (InvalidDataException fault)
            {
                throw new FetchException(FailureKind.Permanent, fault.Message);
            }

            Array.ForEach(batch, File.Delete);
        }

        return paths.Count;

        void Show(double fraction, string step) => attempt.Log(attempt.Step = step);
    }
}
