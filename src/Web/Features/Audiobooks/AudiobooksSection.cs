using Lada.Grains.Features.Audiobooks;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Library.Artwork;
using Lada.Web.Library.Items;
using Lada.Web.Library.UserState;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Features.Audiobooks;

/// <param name="Author">The one that the list is filtered by.</param>
internal sealed record AudiobooksView(Paged<Audiobook> Books, string? Author, Paging Paging);

internal sealed class AudiobooksSection(IGrainFactory grains)
    : Section("Audiobooks", AudiobookUrls.Home, "headphones"), IItemSection
{
    public static readonly Choice<AudiobookOrder>[] Orders =
    [
        new("author", "By author", AudiobookOrder.Author),
        new("title", "A to Z", AudiobookOrder.Title),
        new("added", "Recently added", AudiobookOrder.Added),
    ];

    private const int PageSize = 120;
    private const int OnShelf = 14;

    private IAudiobookListGrain Books => grains.Get<IAudiobookListGrain>();

    public static Task<AudiobookView> FindAsync(IGrainFactory grains, string id) =>
        Finding.FindAsync("audiobook", id, () => grains.Get<IAudiobookListGrain>().GetAsync(id));

    public override void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(Href).RequireAuthorization(Policies.Viewer);
        group.MapMethods("", Verbs.Read, ListAsync);
        group.MapMethods("/{id}", Verbs.Read, ShowAsync);
        group.MapMethods("/{id}/cover.jpg", Verbs.Read, (string id, HttpContext http) =>
            PictureAnswer.ServeAsync(http, AudiobookArtwork.Source, id));
        routes.MapAudiobookApi();
    }

    public override async Task<RazorSlice?> OnStartPageAsync()
    {
        var newest = await Books.ListAsync(new AudiobookQuery(Order: AudiobookOrder.Added), new Window(0, OnShelf));
        return newest.Total > 0 ? ShelfOf(newest.Items) : null;
    }

    public override async Task<SearchResults> SearchAsync(string query)
    {
        var found = await Books.ListAsync(new AudiobookQuery(Search: query), new Window(0, PageSize));
        return SearchResults.Of(found.Items, book => new SearchHit(ItemKinds.Audiobook, book.Title, AudiobookUrls.Page(book), book)
        {
            Within = book.Facts.Author,
            Item = book.Id,
        });
    }

    public override RazorSlice ShowResults(string query, SearchResults results) => ShelfOf(results.Cards<Audiobook>());

    public bool Holds(Item item) => item.Kind == ItemKinds.Audiobook;

    public async Task<List<ItemCard>> DescribeAsync(List<Item> items)
    {
        var views = await Task.WhenAll(items.Select(item => Books.GetAsync(item.Id)));
        return [.. items.Join(views.OfType<AudiobookView>(), item => item.Id, view => view.Book.Id, CardOf)];
    }

    private static ItemCard CardOf(Item item, AudiobookView view)
    {
        var book = view.Book;
        return new ItemCard(item, book.Title, AudiobookUrls.Page(book), AudiobookUrls.Cover(book))
        {
            Within = book.Facts.Author is { } author ? (author, AudiobookUrls.ByAuthor(author)) : null,
            Play = book.First.Missing ? null : AudiobookUrls.Play(book),
            Files = AudiobookUrls.FilesOf(view),
            Sound = AudiobookUrls.SoundOf(book),
        };
    }

    private RazorSlice ShelfOf(List<Audiobook> books) =>
        Shelf.Of(Title, Href, "All audiobooks", new Features_Audiobooks_Covers { Model = books });

    private async Task<Page> ListAsync(HttpRequest request)
    {
        var window = request.PageWindow(PageSize);
        var author = Query.SearchText(request.Text("author"));
        var query = new AudiobookQuery(Search: null, author, request.Order(Orders), request.WantsUnwatched());
        var books = await Books.ListAsync(query, window);
        if (books.Total == 0 && author is null && !query.OnlyUnheard)
        {
            const string Advice = "Add their folder as a library, or put them into the archive's audio/audiobooks: "
                + "an m4b file for each book, or a folder with its files.";
            return await HomeRoutes.EmptyPageAsync(grains, Title, "No audiobooks yet", Advice);
        }

        var view = new AudiobooksView(books, author, Paging.Of(books.Total, window));
        return new Page(author ?? Title, new Features_Audiobooks_ListPage { Model = view });
    }

    private async Task<Page> ShowAsync(string id)
    {
        var view = await FindAsync(grains, id);
        return new Page(view.Book.Title, new Features_Audiobooks_BookPage { Model = view })
        {
            Styles = ["audiobooks.css"],
            HasForms = true,
        };
    }
}
