using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Library.Feeds;

/// <summary>A feed with the items of all its pages that were read.</summary>
/// <param name="Feed">Null if it has not changed.</param>
/// <param name="Validators">Null if something is left to read the next time.</param>
internal sealed record WholeFeed(Feed? Feed, Uri Address, Validators? Validators)
{
    public bool HasAllPages { get; init; }

    /// <summary>Every address on the way to its first page.</summary>
    public List<Uri> Visited { get; init; } = [];

    /// <summary>What did not work, and stopped nothing.</summary>
    public string? Remark { get; init; }
}

/// <summary>Follows a feed to where it has moved, and through its pages.</summary>
internal sealed class FeedWalk(FeedFetcher fetcher)
{
    public const int MostItems = 50_000;
    public const int MostPages = 1_000;

    private const int MostMoves = 5;
    private const int LargestTotal = 4 * FeedFetcher.Largest;

    /// <param name="mayDiscover">False once it has worked: a login page or a parked domain must not replace a feed.</param>
    /// <param name="isKnown">Paging ends at a page that has nothing new.</param>
    public async Task<WholeFeed> ReadAsync(Attempt attempt, Uri url, Validators? known, bool mayDiscover, Func<Feed, bool> isKnown)
    {
        var answer = await fetcher.FetchAsync(attempt, url, known);
        if (answer.PageLinks is { } links)
        {
            answer = (mayDiscover ? await fetcher.DiscoverAsync(attempt, links) : null) ?? throw new FetchException(
                FailureKind.Permanent,
                mayDiscover
                    ? "This address is a web page, and it links to no feed with recordings. Look there for the address of its RSS feed."
                    : "The server has sent a web page in place of the feed. Has the feed ended, or its login expired?")
            { IsWebPage = true };
        }

        var (moved, remark) = await FollowMovesAsync(attempt, answer);
        var whole = moved.Feed is null ? new WholeFeed(null, moved.Address, known) : await ReadPagesAsync(attempt, moved, isKnown);
        return remark is null ? whole : whole with { Validators = null, Remark = $"{remark} {whole.Remark}".Trim() };
    }

    private static string KeyOf(Uri url) => Secrets.WithoutLogin(url.GetLeftPart(UriPartial.Query));

    private async Task<(FeedAnswer Answer, string? Remark)> FollowMovesAsync(Attempt attempt, FeedAnswer answer)
    {
        var visited = new HashSet<string> { KeyOf(answer.Address) };
        while (answer.Feed?.NewAddress is { } next && visited.Count <= MostMoves && visited.Add(KeyOf(next)))
        {
            var (moved, failure) = await TryAsync(attempt, next);
            if (moved is not { Feed.Items: [_, ..] })
            {
                return (answer, $"The feed names a new address, which does not work: {failure ?? "it lists nothing."}");
            }

            answer = moved with { Visited = [.. answer.Visited, .. moved.Visited] };
            visited.Add(KeyOf(moved.Address));
        }

        return (answer, null);
    }

    private async Task<WholeFeed> ReadPagesAsync(Attempt attempt, FeedAnswer first, Func<Feed, bool> isKnown)
    {
        var (page, items, size) = (first.Feed!, new List<FeedItem>(first.Feed!.Items), (long)first.Size);
        var whole = new WholeFeed(page with { Items = items }, first.Address, first.Validators) { Visited = first.Visited };
        var visited = new HashSet<string> { KeyOf(first.Address) };
        while (items.Count <= MostItems && page is { NextPage: { } next, Items: [_, ..] } && visited.Add(KeyOf(next)))
        {
            if (isKnown(page))
            {
                return whole;
            }

            attempt.Step = $"Reading page {visited.Count}";
            var (answer, failure) = visited.Count > MostPages || size > LargestTotal
                ? (null, $"Lada reads up to {MostPages:N0} pages and {LargestTotal >> 20} MB.")
                : await TryAsync(attempt, next);
            if (answer?.Feed is null)
            {
                return whole with { Validators = null, Remark = $"Page {visited.Count} was not read: {failure}" };
            }

            (page, size) = (answer.Feed, size + answer.Size);
            items.AddRange(page.Items);
        }

        return items.Count > MostItems
            ? throw new FetchException(FailureKind.Permanent, $"The feed is too large: the limit is {MostItems:N0} items.")
            : whole with { HasAllPages = true };
    }

    private async Task<(FeedAnswer? Answer, string? Failure)> TryAsync(Attempt attempt, Uri url)
    {
        try
        {
            return await fetcher.FetchAsync(attempt, url) is { Feed: not null } answer ? (answer, null) : (null, "it is a web page.");
        }
        catch (FetchException failure) when (attempt.Fault is null)
        {
            return (null, failure.Message);
        }
    }
}
