using Lada.Grains.Library.Playback.Planning;
using Lada.Grains.Library.Playback.Transcoding;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Library.Roots;

namespace Lada.Web.Library.Playback.Streaming;

/// <summary>Sends a segment from the cache, once its grain has put it there.</summary>
internal sealed class SegmentAnswers(Streams streams, StreamCache cache, IGrainFactory grains)
{
    // The cache may be trimmed or deleted between the making and the opening.
    private const int MostTries = 3;

    /// <param name="name">Of the segment's own file, or of the initialization that is made along with it.</param>
    public async Task<IResult> AnswerAsync(StreamJob job, int segment, string name, HttpContext http)
    {
        http.Response.Headers.CacheControl = "no-store";
        if (TryOpen(job, name) is { } cached)
        {
            streams.NoteServed(job, segment);
            return cached;
        }

        for (var tries = 0; tries < MostTries; tries++)
        {
            var outcome = await streams.MakeAsync(job, segment, http.RequestAborted);
            if (outcome.State != SegmentState.Ready)
            {
                var isLasting = outcome.State == SegmentState.Unplayable;
                var status = isLasting ? StatusCodes.Status422UnprocessableEntity : StatusCodes.Status503ServiceUnavailable;
                return PlaybackFailures.Answer(http, status, outcome.Reason!);
            }

            if ((TryOpen(job, name) ?? await TryFetchAsync(job, name)) is { } made)
            {
                return made;
            }
        }

        const string Reason = "The stream's segments vanish from the cache as soon as they are made. Is LADA_STREAM_CACHE too small?";
        return PlaybackFailures.Answer(http, StatusCodes.Status503ServiceUnavailable, Reason);
    }

    private static string ContentTypeOf(StreamJob job) => job.Rendition.Format == SegmentFormat.Ts ? "video/mp2t" : "video/mp4";

    private IResult? TryOpen(StreamJob job, string name)
    {
        // The initialization is asked for only once, and must stay for as long as its segments are in use.
        cache.Touch(cache.PathOf(job.Key(), StreamCache.Initialization));
        var path = cache.PathOf(job.Key(), name);
        return cache.Touch(path) ? FileAnswer.TryOpen(path, ContentTypeOf(job)) : null;
    }

    // The grain's silo has a cache folder of its own.
    private async Task<IResult?> TryFetchAsync(StreamJob job, string name)
    {
        var grain = grains.Get<IStreamGrain>(job.Key());
        var first = await grain.ReadAsync(name, offset: 0);
        return first is null ? null : Results.Stream(CopyAsync, ContentTypeOf(job));

        async Task CopyAsync(Stream body)
        {
            var piece = first;
            long offset = 0;
            while (piece.Length == IStreamGrain.PieceLength)
            {
                await body.WriteAsync(piece);
                offset += piece.Length;
                piece = await grain.ReadAsync(name, offset) ?? throw new IOException("The segment has left the cache.");
            }

            await body.WriteAsync(piece);
        }
    }
}
