using System.Globalization;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Items;
using Lada.Web.Library.Roots;
using Lada.Web.Library.UserState;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Library.Playback;

/// <param name="Following">The next few items of the list.</param>
internal sealed record PlayPageView(ItemCard Card, Screen Screen, PlayList? List, ItemGrid Following);

/// <summary>/play: the player's page for an item of any kind, alone or within a list.</summary>
internal sealed class PlayPages(IGrainFactory grains, ItemCards cards, FolderPlaylists folders)
{
    private const int FollowingShown = 12;

    public void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(PlayUrls.Home).RequireAuthorization(Policies.Viewer);
        group.MapMethods("", Verbs.Read, BeginAsync);
        group.MapMethods("/{item}", Verbs.Read, ShowAsync);
    }

    private static string QueryOf(HttpRequest request, string? list, string? seed) => Query.QueryOf(
        ("list", list),
        ("sort", seed is null ? request.Text("sort") : null),
        (UnwatchedFilter.Parameter, request.WantsUnwatched() ? "1" : null),
        ("seed", seed));

    // Each page works the order out again, so a shuffle must come out the same each time.
    private static PlayList Shuffled(PlayList list, string? seed) =>
        seed is null ? list : list with { Items = [.. list.Items.OrderBy(item => Digest.NumberOf($"{seed} {item}"))] };

    private static async Task<PlayList> FindListAsync(string name, HttpRequest request)
    {
        if (name.Split(':', 2) is [var kind, var id])
        {
            foreach (var section in request.HttpContext.RequestServices.GetServices<Section>().OfType<IPlayListSection>())
            {
                if (await section.FindListAsync(kind, id, request) is { } list)
                {
                    return list;
                }
            }
        }

        throw new BadHttpRequestException("list must name a channel, playlist, series, album, podcast or folder, as in channel:ID.");
    }

    /// <summary>Leads from a list to its first item, and from a file to its item.</summary>
    private async Task<IResult> BeginAsync(HttpRequest request)
    {
        if (request.Text("path") is { } path)
        {
            var item = (await folders.FindItemsAsync([path.Trim('/')]))[0];
            var asked = PlayOptions.From(request).Parameters();
            var query = Query.QueryOf([("list", FolderPlaylists.ListBeside(path)), ("file", path), .. asked]);
            return Results.Redirect(PlayUrls.Page(item) + query);
        }

        var name = request.Text("list") ?? throw new BadHttpRequestException("The address needs an item, a list or a path to play.");
        var isShuffled = string.Equals(request.Text("sort"), "shuffle", StringComparison.OrdinalIgnoreCase);
        var seed = isShuffled ? Random.Shared.Next().ToString(CultureInfo.InvariantCulture) : null;
        return Shuffled(await FindListAsync(name, request), seed).Items is [var first, ..]
            ? Results.Redirect(PlayUrls.Page(first) + QueryOf(request, name, seed))
            : Failure.NotFound("This list has nothing to play.");
    }

    private async Task<Page> ShowAsync(string item, HttpRequest request)
    {
        var asked = PlayOptions.From(request);
        var view = await grains.PlayableItemAsync(item);
        var card = await cards.DescribeAsync(view);
        var name = request.Text("list") ?? card.List;
        var list = name is null ? null : Shuffled(await FindListAsync(name, request), request.Text("seed"));

        // An item that its list no longer has, as one that has just been watched, is followed by the list's first.
        var place = list?.Items.IndexOf(view.Item.Id) ?? -1;
        var followingIds = place < 0 && request.Text("list") is null ? [] : list?.Items.Skip(place + 1).Take(FollowingShown) ?? [];
        var following = new ItemGrid(await cards.FindAsync([.. followingIds])) { List = QueryOf(request, name, request.Text("seed")) };
        var options = asked with
        {
            Rate = asked.Rate ?? card.Options.Rate,
            AudioLanguage = asked.AudioLanguage ?? card.Options.AudioLanguage,
        };
        var screen = new Screen(view.Item.Id, card.Title, card.Picture, options)
        {
            Within = card.Within?.Title,
            Position = view.Item.State.Position,
            Subtitles = ItemSubtitles.Of(view),
            Version = request.Text("version") ?? VersionWith(view, request.Text("file")),
            Next = following.Cards is [var next, ..] ? (next.Title, following.PageOf(next)!) : null,
        };
        return Screen.PageWith(card.Title, new Library_Playback_PlayPage { Model = new PlayPageView(card, screen, list, following) });
    }

    private static string? VersionWith(ItemView view, string? path) =>
        view.Item.Kind == ItemKinds.Disc ? null : view.Files.Find(file => file.Path == path && file.Part == 0)?.Id;
}
