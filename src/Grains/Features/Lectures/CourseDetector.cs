using Lada.Grains.Library.Detecting;

namespace Lada.Grains.Features.Lectures;

/// <summary>Recognises the addresses of courses on Tobira and on the older portal.</summary>
internal sealed class CourseDetector : IKindDetector
{
    public string? DetectByAddress(string typed, Uri? url)
    {
        var path = url is null ? "" : Portal.FeedOf(url).AbsolutePath;
        var isOnTobira = path.StartsWith("/~rss/series/", StringComparison.Ordinal);
        var isOnOldPortal = path.EndsWith(".series-metadata.json", StringComparison.Ordinal)
            || (path.StartsWith("/lectures/", StringComparison.Ordinal)
                && (path.EndsWith(".rss.xml", StringComparison.Ordinal) || url!.Host == "video.ethz.ch"));
        return isOnTobira || isOnOldPortal ? LectureSource.Kind : null;
    }
}
