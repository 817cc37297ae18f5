using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using Lada.Grains.Features.Youtube;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Youtube;

/// <summary>
/// Writing its cards is over a third of what a channel's page costs. The HTML is kept with the first card, so it goes when the
/// silo forgets that card, and it is used only for the very same cards and links.
/// </summary>
internal static class RenderedGrids
{
    private static readonly ConditionalWeakTable<VideoCard, Rendered> ByFirstCard = [];

    public static async ValueTask<byte[]> OfChannelAsync(List<VideoCard> videos, HttpContext http)
    {
        // Other orders and pages would each keep the same cards once more, and a query may mark words in them.
        var (first, links) = (http.Request.QueryString.HasValue ? null : videos.FirstOrDefault(), PlayLinks.For(http));
        if (first is not null && ByFirstCard.TryGetValue(first, out var known)
            && known.Links == links && known.Videos.SequenceEqual(videos, ReferenceEqualityComparer.Instance))
        {
            return known.Html;
        }

        using var grid = new Features_Youtube_VideoGrid { Model = new VideoGrid(videos, ShowsChannel: false), HttpContext = http };
        using var written = new MemoryStream(capacity: 1_000 * videos.Count);
        var writer = PipeWriter.Create(written);
        await grid.RenderAsync(writer, Page.Encoder);
        await writer.CompleteAsync();
        var html = written.ToArray();
        if (first is not null)
        {
            ByFirstCard.AddOrUpdate(first, new Rendered(videos, links, html));
        }

        return html;
    }

    private sealed record Rendered(List<VideoCard> Videos, PlayLinks Links, byte[] Html);
}
