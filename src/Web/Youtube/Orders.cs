using Lada.Grains.Youtube;
using Lada.Web.Shell;

namespace Lada.Web.Youtube;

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

    public static readonly Choice<GroupOrder>[] Channels =
    [
        new("title", "A to Z", GroupOrder.Title),
        new("newest", "Newest video", GroupOrder.Newest),
        new("largest", "Most videos", GroupOrder.Largest),
    ];
}
