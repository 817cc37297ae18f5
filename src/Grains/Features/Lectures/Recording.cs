using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Feeds.Reading;

namespace Lada.Grains.Features.Lectures;

/// <summary>One lecture as its portal lists it. Tobira can have two videos of it: the slides, and the camera on the lecturer.</summary>
/// <param name="Main">The slides where there are both.</param>
/// <param name="Camera">The other video in all its sizes, the best first; empty if there is only one.</param>
internal sealed record Recording(Entry Main, List<Enclosure> Camera)
{
    /// <summary>Null if the item has nothing to play.</summary>
    public static Recording? Of(FeedItem item)
    {
        var offered = item.Enclosures.FindAll(file => file.MayPlay);
        if (offered.Count == 0)
        {
            return null;
        }

        // The enclosure comes first and is the slides. The other sizes of the slides are in its group.
        var mainGroup = (offered.Find(file => file.IsVideo) ?? offered[0]).Group;
        var bestFirst = offered.OrderBy(file => !file.IsVideo).ThenByDescending(file => file.Height).ToList();
        var camera = bestFirst.FindAll(file => mainGroup != 0 && file.Group != 0 && file.Group != mainGroup && file.IsVideo);
        var main = bestFirst.Except(camera).First();
        return new Recording(Entry.Of(item, main) with { Facts = new EpisodeFacts() }, camera);
    }

    /// <summary>The files to keep of it.</summary>
    /// <param name="known">Its entry in the course's folder; null if it is new there.</param>
    public List<Entry> Entries(Entry? known, bool wantsCamera)
    {
        // Earlier releases took the camera where that was the larger video. That file stays, and the slides come beside it.
        var keptCamera = Camera.Find(file => WithoutQuery(file.Url.AbsoluteUri) == WithoutQuery(known?.Url));
        if (keptCamera is not null)
        {
            return [Main with { Url = keptCamera.Url.AbsoluteUri }, Second("slides", Main.Url)];
        }

        return wantsCamera && Camera is [var best, ..] ? [Main, Second("camera", best.Url.AbsoluteUri)] : [Main];
    }

    private static string? WithoutQuery(string? url) => url?.Split('?')[0];

    private Entry Second(string name, string url) => Main with
    {
        Guid = Main.Guid is null ? null : $"{Main.Guid}#{name}",
        Title = $"{Main.Title} ({name})".TrimStart(),
        Url = url,
    };
}
