using Lada.Grains.Platform.Text;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Wiki.Links;

/// <param name="Title">With spaces, and with the prefix of its namespace.</param>
[GenerateSerializer, Immutable, Alias("wiki-link")]
internal sealed record Link(string Language, string Title);

/// <param name="RedirectedFrom">The title that was asked for, if that is a redirect.</param>
/// <param name="IsLostRedirect">It is a redirect whose target is not known.</param>
[GenerateSerializer, Immutable, Alias("wiki-page")]
internal sealed record LinkedPage(string Title, string? RedirectedFrom, bool IsLostRedirect, List<Link> Links);

[Alias("wiki-links")]
internal interface ILinkGrain : IGrainWithStringKey
{
    [Alias("sites")]
    Task<List<ImportedSite>> ListSitesAsync();

    /// <summary>The page of the first title that has one; null if none has. Here and below, the edition must be imported.</summary>
    [Alias("find")]
    Task<LinkedPage?> FindAsync(Site site, List<string> titles);

    /// <summary>Whether it has an entry of exactly this title.</summary>
    [Alias("has")]
    Task<bool> HasAsync(Site site, string title);

    [Alias("suggest")]
    Task<List<string>> SuggestAsync(Site site, string beginning);

    /// <returns>False if it was not imported.</returns>
    [Alias("remove")]
    Task<bool> RemoveAsync(Site site);
}

[GrainType("wiki-links"), StatelessWorker, Reentrant]
internal sealed class LinkGrain(LinkDatabase database) : Grain, ILinkGrain
{
    private const int MostRedirects = 3;
    private const int Suggestions = 10;

    public Task<List<ImportedSite>> ListSitesAsync() => database.ListAsync();

    public async Task<LinkedPage?> FindAsync(Site site, List<string> titles)
    {
        foreach (var title in titles)
        {
            if (await FindPageAsync(site, title) is var (page, prefix))
            {
                return await FollowAsync(site, page, prefix);
            }
        }

        return null;
    }

    public async Task<bool> HasAsync(Site site, string title) => await ExactAsync(site, 0, title) is not null;

    public async Task<List<string>> SuggestAsync(Site site, string beginning)
    {
        // No character sorts after U+10FFFF.
        var found = await database.QueryAsync<string>(
            site,
            """
            SELECT title FROM unnest(@spellings) AS typed, LATERAL (
                SELECT title FROM pages
                WHERE lower(title) >= lower(typed COLLATE "C") AND lower(title) < lower(typed COLLATE "C") || @last
                    AND namespace = 0 AND (NOT is_redirect OR EXISTS (SELECT FROM redirects WHERE page = id))
                ORDER BY lower(title) LIMIT @Suggestions) AS found
            """,
            new { spellings = Titles.Spellings(beginning, site), last = "\U0010FFFF", Suggestions });
        return [.. found.Distinct().Take(Suggestions)];
    }

    public async Task<bool> RemoveAsync(Site site)
    {
        // An import may hold the lock for many minutes.
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(10));
        try
        {
            await using var turn = await database.LockAsync(patience.Token);
            await using var transaction = await turn.Connection.BeginTransactionAsync();
            var wasThere = await LinkDatabase.DropAsync(turn.Connection, site);
            await transaction.CommitAsync();
            return wasThere;
        }
        catch (OperationCanceledException)
        {
            throw new TimeoutException("An import of links is running.");
        }
    }

    private async Task<(PageRow Page, string Prefix)?> FindPageAsync(Site site, string title)
    {
        if (await BestAsync(title, page => page.Namespace == 0) is { } article)
        {
            return (article, "");
        }

        if (title.Split(':', 2) is not [{ Length: > 0 } prefix, [not ' ', ..] rest])
        {
            return null;
        }

        // The dumps do not name the namespaces. So an unknown prefix may be any of them, and then a category is the best guess.
        var space = Titles.NamespaceOf(prefix);
        var other = await BestAsync(
            rest, page => space is null ? page is { Namespace: not 0, Targets: not null } : page.Namespace == space);
        return other is null ? null : (other, $"{Titles.Capital(prefix)}:");

        async Task<PageRow?> BestAsync(string name, Func<PageRow, bool> fits)
        {
            var spellings = Titles.Spellings(name, site);
            return (await PagesAsync(site, spellings))
                .Where(fits)
                .OrderBy(page => (uint)Array.IndexOf(spellings, page.Title))
                .ThenBy(page => page.IsRedirect)
                .ThenBy(page => page.Namespace != Titles.Category)
                .FirstOrDefault();
        }
    }

    private async Task<LinkedPage> FollowAsync(Site site, PageRow asked, string prefix)
    {
        var page = asked;

        // A redirect can have links of its own, which then say more than its target's.
        for (var hop = 0; hop < MostRedirects && page is { IsRedirect: true, Targets: null }; hop++)
        {
            var found = await database.QueryAsync<(int, string)>(
                site, "SELECT namespace, title FROM redirects WHERE page = @Id", new { page.Id });
            if (found is not [var (space, title), ..] || await ExactAsync(site, space, title) is not { } target)
            {
                break;
            }

            page = target;
        }

        var links = (page.Targets ?? "")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split('\t'))
            .Select(fields => Languages.CodeOf(fields[0]) is { } language ? new Link(language, fields[1]) : null)
            .OfType<Link>();
        return new LinkedPage(
            (page.Namespace == asked.Namespace ? prefix : Titles.PrefixOf(page.Namespace)) + page.Title,
            page.Id == asked.Id ? null : prefix + asked.Title,
            page is { IsRedirect: true, Targets: null },
            [.. links.DistinctBy(link => link.Language)]);
    }

    private async Task<PageRow?> ExactAsync(Site site, int space, string title) =>
        (await PagesAsync(site, [title])).Find(page => page.Namespace == space && page.Title == title);

    // In the "C" collation lower() knows only A to Z, and is the same in every database.
    private Task<List<PageRow>> PagesAsync(Site site, string[] titles) =>
        database.QueryAsync<PageRow>(
            site,
            """
            SELECT id, namespace, is_redirect, title, (SELECT string_agg(targets, '') FROM links WHERE page = id) AS targets
            FROM pages WHERE lower(title) = ANY (ARRAY(SELECT lower(typed COLLATE "C") FROM unnest(@titles) AS typed))
            """,
            new { titles });

    private sealed record PageRow(int Id, int Namespace, bool IsRedirect, string Title, string? Targets);
}
