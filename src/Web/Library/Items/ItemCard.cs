using Lada.Grains.Library.Items;
using Lada.Web.Library.Playback;

namespace Lada.Web.Library.Items;

/// <summary>An item of any kind as lists show it, and as players get it.</summary>
/// <param name="Page">Its own page, in its section.</param>
internal sealed record ItemCard(Item Item, string Title, string Page, string Picture)
{
    /// <summary>Its series, channel, album or podcast.</summary>
    public (string Title, string Page)? Within { get; init; }

    /// <summary>Null if there is nothing to play.</summary>
    public Playable? Play { get; init; }

    /// <summary>What another program plays, in order.</summary>
    public List<PlayItem> Files { get; init; } = [];

    /// <summary>The list that plays on from it, unless the viewer has come from another one.</summary>
    public string? List { get; init; }

    /// <summary>Set for what the bar at the foot of the pages plays.</summary>
    public QueueEntry? Sound { get; init; }

    /// <summary>The speed and the language that the viewer has chosen for its series.</summary>
    public PlayOptions Options => Play?.Options ?? PlayOptions.None;
}

/// <summary>Items that play in a row.</summary>
/// <param name="Page">The page that lists them.</param>
internal sealed record PlayList(string Title, string Page, List<string> Items);

/// <summary>A section that has items. With this, the pages that mix all kinds can show and play them.</summary>
internal interface IItemSection
{
    bool Holds(Item item);

    /// <summary>One that it no longer finds is left out.</summary>
    Task<List<ItemCard>> DescribeAsync(List<Item> items);

    /// <summary>What comes next in things that the viewer follows, each with the time at which they were last at it.</summary>
    Task<List<(ItemCard Card, DateTime SeenAt)>> ListUpNextAsync() => Task.FromResult<List<(ItemCard, DateTime)>>([]);
}

/// <summary>A section that has lists to play. An address names one as "KIND:ID".</summary>
internal interface IPlayListSection
{
    /// <param name="request">It may give an order and a filter.</param>
    /// <returns>Null if the kind is not one of this section's.</returns>
    Task<PlayList?> FindListAsync(string kind, string id, HttpRequest request);
}
