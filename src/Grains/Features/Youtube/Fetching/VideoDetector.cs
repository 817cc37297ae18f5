using System.Web;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Detecting;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>Tells one video from a channel or a playlist.</summary>
internal sealed class VideoDetector(YtDlpProgram program) : IKindDetector
{
    public bool IsSlow => true;

    public string? DetectByAddress(string typed, Uri? url)
    {
        if (typed is ['@', _, ..] || YoutubeLink.IsChannelId(typed))
        {
            return YoutubeSource.Kind;
        }

        if (url is null)
        {
            return null;
        }

        var isOnYoutube = YoutubeLink.IsYoutubeHost(url.Host);
        var isVideo = YoutubeLink.Parse(url.AbsoluteUri) is { Kind: LinkKind.Video } || MediaTypes.IsVideo(url.AbsolutePath);
        var query = HttpUtility.ParseQueryString(url.Query);

        // Mirrors of YouTube, such as Invidious, have its paths on hosts of their own.
        return url.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries) switch
        {
            _ when isVideo => VideoDownload.Kind,
            ["watch"] when query["v"] is not null => VideoDownload.Kind,
            ["clip", _] when isOnYoutube => VideoDownload.Kind,
            ["playlist"] when query["list"] is not null => YoutubeSource.Kind,
            ["channel", var id, ..] when YoutubeLink.IsChannelId(id) => YoutubeSource.Kind,
            [_, ..] when isOnYoutube => YoutubeSource.Kind,
            _ => null,
        };
    }

    public async Task<Detection?> DetectByAnswerAsync(SampledAnswer answer, Attempt attempt)
    {
        if (answer.IsMedia)
        {
            return new Detection(VideoDownload.Kind, Certainty.Certain);
        }

        using var ytDlp = await program.OpenAsync(attempt);
        var json = await ytDlp.DescribeAsync(answer.Url, item: null, new Quality());

        // Without an extractor for the site, yt-dlp only guesses. A page with one video in it is then that video.
        var isGuess = json.Field("extractor").Text() is "generic" or "html5";
        var isList = Listing.IsList(json) && (!isGuess || json.Field("entries").Items().Count() > 1);
        var kind = isList ? YoutubeSource.Kind : VideoDownload.Kind;
        return new Detection(kind, isGuess ? Certainty.Possible : Certainty.Certain, json.Field("title").Line());
    }
}
