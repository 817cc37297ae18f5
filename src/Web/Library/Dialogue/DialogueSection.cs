using System.Globalization;
using Lada.Grains.Library.Dialogue;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Library.Dialogue;

internal sealed record Quotes(ItemCard Card, List<DialogueLine> Lines)
{
    public string UrlOf(DialogueLine line) => $"{PlayUrls.Page(Card.Item.Id)}?t={PlayOptions.Number(Math.Floor(line.Start))}";
}

/// <param name="Next">Where a search for more carries on; null at the end.</param>
internal sealed record DialogueResults(List<Quotes> Found, int? Next) : SearchResults(Found.ConvertAll(HitOf))
{
    private static SearchHit HitOf(Quotes quotes) => new("moment", quotes.Card.Title, quotes.UrlOf(quotes.Lines[0]), quotes)
    {
        Within = quotes.Card.Within?.Title,
        Item = quotes.Card.Item.Id,
    };
}

/// <summary>The search in the subtitles of movies, episodes and lectures.</summary>
internal sealed class DialogueSection(IGrainFactory grains, ItemCards cards) : Section("Dialogue", Home, "captions")
{
    public const string Home = "/dialogue";

    private const int ItemsAmongOthers = 4;
    private const int LinesAmongOthers = 3;
    private const int ItemsPerPage = 20;
    private const int LinesPerPageItem = 20;

    public override bool IsInNavigation => false;

    public override bool HasManyHits => true;

    public override void Map(IEndpointRouteBuilder routes) =>
        routes.MapMethods(Home, Verbs.Read, ShowAsync).RequireAuthorization(Policies.Viewer);

    public override async Task<SearchResults> SearchAsync(string query) =>
        await FindAsync(query, new Window(0, ItemsAmongOthers), LinesAmongOthers);

    public override RazorSlice ShowResults(string query, SearchResults results) =>
        new Library_Dialogue_Dialogue { Model = (query, (DialogueResults)results, ("All places", null)) };

    private async Task<Page> ShowAsync(string? q, string? from)
    {
        var text = Query.SearchText(q) ?? throw new BadHttpRequestException("q must be the words to look for.");
        if (!int.TryParse(from ?? "0", NumberStyles.None, CultureInfo.InvariantCulture, out var offset))
        {
            throw new BadHttpRequestException("from must be a number, as the page before gives it.");
        }

        var results = await FindAsync(text, new Window(offset, ItemsPerPage), LinesPerPageItem);
        (string, int?)? more = results.Next is null ? null : ("Look further", results.Next);
        var hasNothing = results.IsEmpty && more is null;
        return HomeRoutes.Results(text, hasNothing ? null : new Library_Dialogue_Dialogue { Model = (text, results, more) });
    }

    private async Task<DialogueResults> FindAsync(string query, Window window, int linesPerItem)
    {
        var hits = await grains.Get<IDialogueSearchGrain>().FindAsync(query, window, linesPerItem);
        var described = hits.Items.Count == 0 ? [] : await cards.FindAsync(hits.Items.ConvertAll(hit => hit.Item));
        var found = described.Join(hits.Items, card => card.Item.Id, hit => hit.Item, (card, hit) => new Quotes(card, hit.Lines));
        return new DialogueResults([.. found], hits.Next);
    }
}
