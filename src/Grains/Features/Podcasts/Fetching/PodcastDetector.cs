using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Detecting;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Feeds.Reading;

namespace Lada.Grains.Features.Podcasts.Fetching;

/// <summary>Recognises a feed with recordings, and a page that links to one.</summary>
internal sealed class PodcastDetector(FeedFetcher fetcher) : IKindDetector
{
    public string? DetectByAddress(string typed, Uri? url) => FeedLinks.WithWebScheme(typed) == typed ? null : PodcastSource.Kind;

    public async Task<Detection?> DetectByAnswerAsync(SampledAnswer answer, Attempt attempt)
    {
        if (answer.Text is not { } text)
        {
            return null;
        }

        if (FeedReader.Read(text, answer.Url) is { } feed)
        {
            // A feed with no recordings may be that of a podcast which has not begun, or a list of videos.
            var hasRecordings = PodcastSource.EntriesOf(feed).Count > 0;
            var certainty = hasRecordings ? Certainty.Certain : Certainty.Likely;
            return hasRecordings || feed.Items.Count == 0 ? new Detection(PodcastSource.Kind, certainty, feed.Head.Title) : null;
        }

        if (!answer.IsPage || await fetcher.DiscoverAsync(attempt, FeedLinks.In(text, answer.Url)) is not { Feed: { } linked })
        {
            return null;
        }

        // The page of a video often links to its channel's feed, and is still meant as that video.
        var showsVideo = text.Contains("og:video", StringComparison.Ordinal);
        return new Detection(PodcastSource.Kind, showsVideo ? Certainty.Possible : Certainty.Likely, linked.Head.Title);
    }
}
