using Lada.Grains.Features.Podcasts;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Storage;
using Lada.Grains.Platform.Text;
using Lada.Web.Features.Podcasts;
using Lada.Web.Features.Series;
using Lada.Web.Features.Youtube;

namespace Lada.Web.Admin.Storage;

/// <summary>How the lists of sizes name a channel, a podcast or a series, and where they lead.</summary>
internal static class ParentLinks
{
    public static string Page(ParentSize parent) => parent.Library switch
    {
        LibraryKinds.Youtube => YoutubeUrls.Channel(parent.Parent),
        LibraryKinds.Series => $"{SeriesShelf.Series.Home}/series/{parent.Parent}",
        LibraryKinds.Lectures => $"{SeriesShelf.Courses.Home}/series/{parent.Parent}",
        _ => $"{PodcastUrls.Home}?id={PodcastFolders.IdOf(parent.Parent)}&show",
    };

    /// <summary>As in "Channel · 12 videos".</summary>
    public static string Facts(ParentSize parent) => parent.Library switch
    {
        LibraryKinds.Youtube => Formats.Facts("Channel", Prose.Count(parent.Items, "video")),
        LibraryKinds.Series => Formats.Facts("Series", Prose.Count(parent.Items, "episode")),
        LibraryKinds.Lectures => Formats.Facts("Course", Prose.Count(parent.Items, "lecture")),
        _ => Formats.Facts("Podcast", Prose.Count(parent.Items, "episode")),
    };
}
