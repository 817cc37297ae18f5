using Lada.Grains.Features.Youtube;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Youtube;

/// <summary>The values of "sort". The first of each list is its default.</summary>
internal static class Orders
{
    public static readonly Choice<VideoOrder>[] Videos =
    [
        new("newest", "Newest", VideoOrder.Newest),
        new("oldest", "Oldest", VideoOrder.Oldest),
        new("added", "Recently added", VideoOrder.Added),
        new("popular", "Most viewed", VideoOrder.Popular),
        new("longest", "Longest", VideoOrder.Longest),
        new("shortest", "Shortest", VideoOrder.Shortest),
        new("title", "A to Z", VideoOrder.Title),
    ];

    public static readonly Choice<VideoOrder>[] Playlist = [new("listed", "In order", VideoOrder.Listed), .. Videos];

    // What a whole list can be played in besides. They make no sense as tabs of a page.
    private static readonly Choice<VideoOrder>[] Further =
    [
        new("listed", "In order", VideoOrder.Listed),
        new("length", "By length", VideoOrder.Shortest),
        new("shuffle", "Shuffled", VideoOrder.Shuffled),
    ];

    public static readonly Choice<VideoOrder>[] OfChannel = [.. Videos, .. Further];

    public static readonly Choice<VideoOrder>[] OfPlaylist = [.. Playlist.Union(Further)];

    public static readonly Choice<GroupOrder>[] Channels =
    [
        new("title", "A to Z", GroupOrder.Title),
        new("newest", "Newest video", GroupOrder.Newest),
        new("largest", "Most videos", GroupOrder.Largest),
    ];
}
