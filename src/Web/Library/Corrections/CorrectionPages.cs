using Lada.Grains.Library.Corrections;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Library.Items;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Library.Corrections;

/// <summary>The form with a work's facts and its poster.</summary>
/// <param name="Title">The present one, whether corrected or not.</param>
/// <param name="Picture">The address of its present picture; null if it can have no poster.</param>
internal sealed record FactsForm(string Title, CorrectionField[] Fields, Correction Correction, string? Picture)
{
    /// <summary>What TMDB has taken it for.</summary>
    public WorkMetadata? Match { get; init; }

    /// <summary>A movie becomes an extra only together with the movie that it belongs to.</summary>
    public bool MayBecomeExtra { get; init; }
}

/// <param name="Partners">What it could be joined with, each with the path of a file.</param>
internal sealed record ItemCorrectionView(
    ItemCard Card,
    List<ItemFile> Files,
    FactsForm Facts,
    bool IsGroupedByHand,
    string? Search,
    List<(ItemCard Card, string Path)> Partners);

/// <summary>The page on which an admin corrects, splits and joins an item.</summary>
internal static class CorrectionPages
{
    private const string Home = "/admin/items";

    public static string Address(string item) => $"{Home}/{item}";

    /// <summary>Null for whoever may not correct it.</summary>
    public static string? AddressFor(HttpContext http, string item) =>
        http.User.IsInRole(Policies.Admin) && LooseFiles.Describe(item) is null ? Address(item) : null;

    public static Page Show(string title, RazorSlice body) =>
        new($"Correct {title}", body) { HasForms = true, Styles = ["corrections.css"] };

    public static void MapCorrectionPages(this IEndpointRouteBuilder routes)
    {
        var one = routes.MapGroup($"{Home}/{{item}}").RequireAuthorization(Policies.Admin);
        one.MapMethods("", Verbs.Read, ShowAsync);
        one.MapPost("", SaveAsync).WithMetadata(PosterUploads.SizeLimit);
        one.MapPost("/join", JoinAsync);
        one.MapPost("/files", RegroupAsync);
    }

    private static async Task<Page> ShowAsync(string item, string? find, ItemCards cards, IGrainFactory grains)
    {
        var view = await grains.ItemAsync(item);
        var (id, kind) = (view.Item.Id, view.Item.Kind);
        var card = await cards.DescribeAsync(view);
        var corrections = grains.Get<ICorrectionGrain>();
        var correction = await corrections.GetAsync(id);
        var facts = new FactsForm(view.Item.Title, CorrectionFields.Of(kind), correction, PictureOf(view, card))
        {
            Match = kind == ItemKinds.Movie ? await corrections.GetMatchAsync(id) : null,
            MayBecomeExtra = kind != ItemKinds.Movie || correction.ExtraOf is not null,
        };

        var groups = grains.Get<IGroupingGrain>();
        var search = Query.SearchText(find);
        var near = Groupings.Of(kind) is [] ? [] : await groups.ListPartnersAsync(id, search);
        var paths = near.ToDictionary(partner => partner.Item, partner => partner.Path);
        var partners = (await cards.FindAsync([.. paths.Keys])).ConvertAll(other => (other, paths.GetValueOrDefault(other.Item.Id, "")));
        var files = view.Files.FindAll(file => file.Id is not null);
        var page = new ItemCorrectionView(card, files, facts, await groups.IsGroupedByHandAsync(id), search, partners);
        return Show(view.Item.Title, new Library_Corrections_ItemPage { Model = page });
    }

    // The cards of these kinds show a frame of the film, or the poster in a shape of their own.
    private static string? PictureOf(ItemView view, ItemCard card) => view.Item.Kind switch
    {
        ItemKinds.Movie or ItemKinds.Disc when view.Files is [var first, ..] => FileRoutes.CurrentPoster(first.Id!),
        var kind => CorrectionFields.HasPoster(kind) ? card.Picture : null,
    };

    private static async Task<IResult> SaveAsync(
        string item, HttpRequest request, ItemEdits edits, PosterUploads posters, ItemCards cards, IGrainFactory grains)
    {
        var found = (await grains.ItemAsync(item)).Item;
        var form = await request.FormAsync();
        var correction = await edits.ReadAsync(found, CorrectionFields.ReadForm(form, CorrectionFields.Of(found.Kind)));
        await edits.SaveAsync(found, await posters.ReadFormAsync(form, correction, request.HttpContext.RequestAborted));
        return Results.Redirect((await cards.DescribeAsync(await grains.ItemAsync(item))).Page);
    }

    private static async Task<IResult> JoinAsync(string item, HttpRequest request, ItemEdits edits, IGrainFactory grains)
    {
        var found = (await grains.ItemAsync(item)).Item;
        var form = await request.FormAsync();
        if (form.Line("as") == "extra")
        {
            var extra = (await grains.ItemAsync(form.Line("item") ?? "")).Item;
            var correction = await edits.ReadAsync(extra, new() { ["extraOf"] = found.Id });
            await edits.SaveAsync(extra, new CorrectionChange(correction));
            return Results.Redirect(Address(extra.Id));
        }

        await edits.JoinAsync(found, form.Line("item"), form.Line("as"));
        return Results.Redirect($"{Address(found.Id)}#files");
    }

    private static async Task<IResult> RegroupAsync(string item, HttpRequest request, ItemEdits edits, IGrainFactory grains)
    {
        var view = await grains.ItemAsync(item);
        var form = await request.FormAsync();
        if (form.TryGetValue(ItemEdits.GroupingField, out var grouping))
        {
            await edits.RegroupAsync(view.Item, ItemEdits.ReadGrouping(view.Item, grouping));
            return Results.Redirect($"{Address(view.Item.Id)}#files");
        }

        var ids = form.IdList("file");
        var paths = view.Files.Where(file => ids.Contains(file.Id ?? "")).Select(file => file.Path);
        return Results.Redirect(Address(await edits.SplitAsync(view, [.. paths])));
    }
}
