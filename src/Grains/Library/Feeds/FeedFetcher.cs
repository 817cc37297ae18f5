using System.Net;
using System.Xml;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Processes;

namespace Lada.Grains.Library.Feeds;

/// <summary>What a server says about the edition of a feed that it has sent. Stored as JSON.</summary>
internal sealed record Validators(string? Tag, string? Modified);

/// <param name="Feed">Null if it has not changed, or is none.</param>
/// <param name="Address">Where to ask the next time.</param>
internal sealed record FeedAnswer(Feed? Feed, Uri Address, Validators? Validators)
{
    /// <summary>Null unless a web page has come in place of a feed.</summary>
    public List<Uri>? PageLinks { get; init; }

    public int Size { get; init; }

    /// <summary>Every address on the way to it, with those of temporary redirects.</summary>
    public List<Uri> Visited { get; init; } = [];
}

/// <summary>Fetches one document of a feed.</summary>
internal sealed class FeedFetcher(OutboundHttp http, Sql sql, MemoryBudget budget, CacheFolder cache)
{
    public const int Largest = 50 << 20;

    /// <summary>Lada's own feeds name their installation in this header, so that it knows them under any address.</summary>
    public const string InstallationHeader = "Lada-Installation";

    private const int MostLinksTried = 6;

    /// <exception cref="FetchException">The answer is neither a feed nor a web page.</exception>
    public async Task<FeedAnswer> FetchAsync(Attempt attempt, Uri url, Validators? known = null)
    {
        using var answer = await http.SendAsync(url, attempt.FetchContext, request => Prepare(request, known), attempt.Cancel);
        if (answer.Headers.TryGetValues(InstallationHeader, out var installations)
            && installations.Contains(await sql.FirstAsync<string>("SELECT id FROM installation")))
        {
            throw new FetchException(
                FailureKind.Permanent, "This is one of Lada's own feeds, so all that it lists is in the archive already.");
        }

        var (lasting, headers) = (OutboundHttp.LastingAddressOf(answer), answer.Content.Headers);
        if (answer.StatusCode == HttpStatusCode.NotModified && known is not null)
        {
            return new FeedAnswer(null, lasting, known);
        }

        if (answer.IsSuccessStatusCode && headers.ContentType?.MediaType?.Split('/') is ["audio" or "video" or "image", ..])
        {
            throw new FetchException(
                FailureKind.Permanent, $"This address is a file of the type {headers.ContentType.MediaType}, not a feed.");
        }

        using var body = new Spool(cache);
        await http.ReadAsync(answer, Largest, body.Write, attempt.MeterAsync, attempt.Cancel);
        var heldBefore = attempt.Memory?.Bytes ?? 0;
        var memory = await budget.AddForAsync(attempt, "The feed", FeedMemory.ToParse(body.Content));
        FeedAnswer? parsed = null;
        try
        {
            var text = Decode(body, headers.ContentType?.CharSet);
            parsed = AnswerOf(answer, text, await ParseAsync(attempt, text, answer.RequestMessage!.RequestUri!));
            return parsed;
        }
        finally
        {
            memory.ShrinkTo(heldBefore + (parsed?.Feed is { } feed ? FeedMemory.ToKeep(feed, parsed.Size) : 0));
        }
    }

    /// <summary>The first of a page's feeds that has recordings; null if none has.</summary>
    /// <exception cref="FetchException">One that may have some cannot be fetched.</exception>
    public async Task<FeedAnswer?> DiscoverAsync(Attempt attempt, List<Uri> links)
    {
        FetchException? firstFailure = null;
        foreach (var link in links.Take(MostLinksTried))
        {
            try
            {
                if (await FetchAsync(attempt, link) is { Feed: { } feed } answer
                    && feed.Items.Exists(item => item.Enclosures.Exists(file => file.MayPlay)))
                {
                    return answer;
                }
            }
            catch (FetchException failure) when (attempt.Fault is null)
            {
                firstFailure ??= failure;
            }
        }

        return firstFailure is null
            ? null
            : throw new FetchException(firstFailure.Kind, $"The feed that this page links to cannot be fetched. {firstFailure.Message}");
    }

    private async Task<Feed?> ParseAsync(Attempt attempt, string text, Uri address)
    {
        try
        {
            return FeedReader.Read(text, address, XmlElementTree.ParseWellFormed);
        }
        catch (XmlException)
        {
            await budget.AddForAsync(attempt, "The feed, which is no valid XML,", FeedMemory.ToRepair(text));
            return FeedReader.Read(text, address, XmlElementTree.ParseRepaired);
        }
    }

    // A method of its own, so that the bytes can be collected while the text is parsed.
    private static string Decode(Spool body, string? charset) => FeedEncoding.Decode(body.ToArray(), charset);

    private static FeedAnswer AnswerOf(HttpResponseMessage answer, string text, Feed? feed)
    {
        var lasting = OutboundHttp.LastingAddressOf(answer);
        if (feed is not null)
        {
            // As they came, since servers compare them as text.
            answer.Headers.NonValidated.TryGetValues("ETag", out var tag);
            answer.Content.Headers.NonValidated.TryGetValues("Last-Modified", out var modified);
            return new FeedAnswer(feed, lasting, new Validators(tag.FirstOrDefault(), modified.FirstOrDefault()))
            {
                Size = text.Length,
                Visited = OutboundHttp.AddressesOf(answer),
            };
        }

        if (text.Contains("<opml", StringComparison.OrdinalIgnoreCase))
        {
            throw new FetchException(
                FailureKind.Permanent, "This address is an OPML list of feeds. Save it, and import the file.");
        }

        return text.Contains('<', StringComparison.Ordinal)
            ? new FeedAnswer(null, lasting, null) { PageLinks = FeedLinks.In(text, answer.RequestMessage!.RequestUri!) }
            : throw new FetchException(
                FailureKind.Permanent, $"The answer is {(string.IsNullOrWhiteSpace(text) ? "empty" : "no RSS or Atom feed")}.");
    }

    private static void Prepare(HttpRequestMessage request, Validators? known)
    {
        request.Headers.AcceptEncoding.ParseAdd("gzip");
        request.Headers.Accept.Clear();
        request.Headers.Accept.ParseAdd("application/rss+xml, application/atom+xml, application/xml;q=0.9, */*;q=0.8");
        foreach (var (name, value) in new[] { ("If-None-Match", known?.Tag), ("If-Modified-Since", known?.Modified) })
        {
            _ = value is not null && request.Headers.TryAddWithoutValidation(name, value);
        }
    }
}
