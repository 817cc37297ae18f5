using Lada.Grains.Library.Feeds;
using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Playback;
using Microsoft.Net.Http.Headers;

namespace Lada.Web.Library.Feeds;

/// <summary>Serves feeds. Apps ask every hour and nearly always get the same, so the written ones are kept.</summary>
internal sealed class FeedAnswers(WebOptions options)
{
    private const long MostBytesKept = 48 << 20;

    private readonly Cache<(string Name, string Origin), Written> written = new(MostBytesKept, feed => feed.Content.Length);

    /// <param name="name">Tells the feed from all others.</param>
    /// <param name="stamp">Changes whenever the feed would.</param>
    /// <param name="make">Gets what its addresses begin with.</param>
    public async Task<IResult> AnswerAsync(HttpContext http, string name, string stamp, Func<string, Task<RssChannel>> make)
    {
        var origin = PlayLinks.For(http).Base;
        var feed = await written.GetAsync((name, origin), Digest.NumberOf(stamp), async () =>
        {
            var content = Rss.Write(await make(origin), origin);
            return new Written(content, new EntityTagHeaderValue($"\"{Digest.Of(content)}\""));
        });

        http.Response.Headers[FeedFetcher.InstallationHeader] = options.InstallationId;
        http.Response.Headers.CacheControl = "no-cache";
        http.Response.Headers.ContentSecurityPolicy = "sandbox";
        return Results.Bytes(feed.Content, Rss.ContentType, entityTag: feed.Tag);
    }

    private sealed record Written(byte[] Content, EntityTagHeaderValue Tag);
}
