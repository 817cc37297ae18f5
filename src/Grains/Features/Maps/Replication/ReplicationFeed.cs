using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Maps.Replication;

/// <summary>A site's numbered diffs, as one attempt sees them.</summary>
internal sealed class ReplicationFeed(OutboundHttp http, Attempt attempt)
{
    public Uri DiffUrl(long sequence) => Url($"{FeedState.PathOf(sequence)}.osc.gz");

    public async Task<FeedState> LatestAsync() => await StateAsync("state.txt") ?? throw new FetchException(
        FailureKind.Permanent,
        "This is no replication feed: it has no state.txt with a sequenceNumber. Give the folder that holds that file.");

    /// <summary>The last diff that the imported data already holds. Applying one again does no harm, and leaving one out does.</summary>
    /// <returns>Null if the times of the data and of the feed do not tell.</returns>
    public async Task<long?> FindStartAsync(MapImport import, FeedState latest)
    {
        if (import.DataTime is not { } time || latest.Time is null)
        {
            return null;
        }

        // The file's own number may be another feed's, so the time decides. A feed drops its oldest diffs.
        var (before, after, isKept) = (-1L, latest.Sequence + 1, true);
        for (var probe = latest.Sequence; after - before > 1; probe = (before + after) / 2)
        {
            var state = probe == latest.Sequence ? latest : await StateAsync($"{FeedState.PathOf(probe)}.state.txt");
            (before, after, isKept) = state?.Time > time ? (before, probe, isKept) : (probe, after, state is not null);
        }

        return isKept || before <= 0 || before == import.FileSequence ? Math.Max(before, 0) : null;
    }

    private async Task<FeedState?> StateAsync(string path)
    {
        try
        {
            return FeedState.Parse(await http.ReadAsync(Url(path), attempt.FetchContext, 1 << 20, attempt.MeterAsync, attempt.Cancel));
        }
        catch (FetchException failure) when (failure.Status is 404 or 410)
        {
            return null;
        }
    }

    private Uri Url(string path) => new(new Uri(attempt.Settings!.Url), path);
}
