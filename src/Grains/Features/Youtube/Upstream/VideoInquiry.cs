using System.Text.Json;
using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Library.Upstream;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Youtube.Upstream;

/// <summary>Asks the site about one archived video, and records whether the site still has it.</summary>
internal sealed class VideoInquiry(UpstreamStore upstream, DoubtedVideos doubted)
{
    /// <summary>True if the site has answered with a refusal. After a rate limit or a network's fault it has said nothing.</summary>
    public static bool IsAnswer(FetchException failure) =>
        failure.Kind is FailureKind.Gone or FailureKind.Permanent or FailureKind.Unexplained;

    /// <exception cref="FetchException">The site has not described it.</exception>
    public async Task<JsonElement> DescribeAsync(YtDlp ytDlp, VideoPlace video)
    {
        var item = VideoItems.ItemOf(video.Id);
        JsonElement json;
        try
        {
            json = await ytDlp.DescribeAsync(video.Address(), item: null, new Quality());
            RequireSameVideo(json, video);
        }
        catch (FetchException failure) when (IsAnswer(failure))
        {
            await NoteFailureAsync(item, failure);
            await doubted.NoteAskedAsync(video.Id);
            throw;
        }

        var isRestricted = RemoteVideo.From(json, video.Address()).IsRestricted;
        await (isRestricted ? upstream.NoteRefusedAsync(item) : upstream.NoteAvailableAsync(item));
        await doubted.NoteAskedAsync(video.Id);
        return json;
    }

    private static void RequireSameVideo(JsonElement json, VideoPlace video)
    {
        if (Listing.IsList(json) || !Listing.HasIdOf(json, video.Id))
        {
            throw new FetchException(FailureKind.Permanent, "Its address now leads to something else, so nothing was changed.");
        }
    }

    // A bare "Video unavailable" can be a removal or a block, so such a video counts neither as gone nor as still there.
    private Task NoteFailureAsync(string item, FetchException failure) =>
        YtDlpErrors.SaysRemoved(failure) ? upstream.NoteGoneAsync(item) : upstream.NoteRefusedAsync(item);
}
