using Lada.Grains.Library.Feeds;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Playback;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Net.Http.Headers;

namespace Lada.Web.Library.Feeds;

/// <summary>Serves feeds. Apps ask every hour and nearly always get the same, so the written ones are kept for a while.</summary>
internal sealed class FeedAnswers(WebOptions options) : IDisposable
{
    private const long MostBytesKept = 48 << 20;

    private static readonly TimeSpan KeptFor = TimeSpan.FromMinutes(10);

    private readonly MemoryCache written = new(new MemoryCacheOptions { SizeLimit = MostBytesKept });

    /// <param name="name">Tells the feed from all others.</param>
    /// <param name="stamp">Changes whenever the feed would.</param>
    /// <param name="make">Gets what its addresses begin with.</param>
    public async Task<IResult> AnswerAsync(HttpContext http, string name, string stamp, Func<string, Task<RssChannel>> make)
    {
        var origin = PlayLinks.For(http).Base;
        if (written.Get<Written>((name, origin)) is not { } feed || feed.Stamp != stamp)
        {
            var content = Rss.Write(await make(origin), origin);
            feed = new Written(stamp, content, new EntityTagHeaderValue($"\"{Digest.Of(content)}\""));
            written.Set((name, origin), feed, new MemoryCacheEntryOptions { Size = content.Length, SlidingExpiration = KeptFor });
        }

        http.Response.Headers[FeedFetcher.InstallationHeader] = options.InstallationId;
        http.Response.Headers.CacheControl = "no-cache";
        http.Response.Headers.ContentSecurityPolicy = "sandbox";
        return Results.Bytes(feed.Content, Rss.ContentType, entityTag: feed.Tag);
    }

    public void Dispose() => written.Dispose();

    private sealed record Written(string Stamp, byte[] Content, EntityTagHeaderValue Tag);
}
