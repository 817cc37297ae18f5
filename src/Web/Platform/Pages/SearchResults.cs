namespace Lada.Web.Platform.Pages;

/// <summary>One thing that a search has found.</summary>
/// <param name="Kind">An item's kind, or what else it is, such as "series" or "article".</param>
/// <param name="Url">Its page.</param>
/// <param name="Card">The feature's own record of it, from which its section draws it.</param>
internal sealed record SearchHit(string Kind, string Title, string Url, object Card)
{
    /// <summary>What it belongs to, such as its series or its channel.</summary>
    public string? Within { get; init; }

    /// <summary>Null for what is no item.</summary>
    public string? Item { get; init; }
}

/// <summary>The best of what one section has for a query. It is data, so the search page and the API give the same.</summary>
internal record SearchResults(List<SearchHit> Hits)
{
    public static readonly SearchResults None = new([]);

    public virtual bool IsEmpty => Hits.Count == 0;

    public static SearchResults Of<TCard>(IEnumerable<TCard> cards, Func<TCard, SearchHit> describe) => new([.. cards.Select(describe)]);

    public List<TCard> Cards<TCard>() => [.. Hits.Select(hit => hit.Card).OfType<TCard>()];
}
