using Lada.Grains.Library.Corrections;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Items;
using Lada.Web.Platform.Http;

namespace Lada.Web.Library.Corrections;

/// <summary>Checks and makes an admin's changes to an item, for the form and the API alike.</summary>
internal sealed class ItemEdits(IGrainFactory grains)
{
    public const string GroupingField = "grouping";

    private ICorrectionGrain Corrections => grains.Get<ICorrectionGrain>();

    private IGroupingGrain Groups => grains.Get<IGroupingGrain>();

    /// <param name="refusal">A grain's answer: why it has changed nothing, or null.</param>
    public static void Require(string? refusal)
    {
        if (refusal is not null)
        {
            throw new BadHttpRequestException(refusal, StatusCodes.Status409Conflict);
        }
    }

    /// <summary>Null for a null text.</summary>
    public static Grouping? ReadGrouping(Item item, string? text)
    {
        var possible = Groupings.Of(item.Kind);
        if (possible is [])
        {
            throw new BadHttpRequestException("Only movies, episodes, lectures and audiobooks can be split, joined and regrouped.");
        }

        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        var names = Array.ConvertAll(possible, grouping => grouping.ToString().ToLowerInvariant());
        var place = Array.IndexOf(names, text.ToLowerInvariant());
        return place >= 0 ? possible[place] : throw new FieldException(GroupingField, $"grouping must be {string.Join(" or ", names)}.");
    }

    public Task<Correction> GetAsync(Item item) => Corrections.GetAsync(item.Id);

    /// <summary>The item's corrections with these fields changed. Nothing is stored yet.</summary>
    public async Task<Correction> ReadAsync(Item item, Dictionary<string, string?> typed)
    {
        var former = await GetAsync(item);
        var correction = CorrectionFields.Apply(former, typed, CorrectionFields.Of(item.Kind));
        if (item.Kind == ItemKinds.Movie && correction is { Extra: true, ExtraOf: null })
        {
            throw new FieldException("extra", "Say which movie it is an extra of, in extraOf.");
        }

        if (correction.ExtraOf is not { } owner || owner == former.ExtraOf)
        {
            return correction;
        }

        var movie = await FindPartnerAsync(item, owner);
        return (await GetAsync(movie)).ExtraOf is null
            ? correction with { ExtraOf = movie.Id }
            : throw new BadHttpRequestException($"{movie.Title} is an extra itself.");
    }

    public async Task SaveAsync(Item item, CorrectionChange change)
    {
        if (change.NewPoster is not null && !CorrectionFields.HasPoster(item.Kind))
        {
            throw new BadHttpRequestException("A track, a photo and a podcast's episode have no poster of their own.");
        }

        if (change.NewPoster is not null || change.Facts != await GetAsync(item))
        {
            Require(await Corrections.CorrectAsync(item, change));
        }
    }

    public async Task RegroupAsync(Item item, Grouping? grouping) => Require(await Groups.RegroupAsync(item.Id, grouping));

    public async Task JoinAsync(Item item, string? other, string? grouping)
    {
        var chosen = ReadGrouping(item, grouping) ?? Groupings.Of(item.Kind)[0];
        var partner = await FindPartnerAsync(item, other);
        if (partner.Parent != item.Parent)
        {
            throw new BadHttpRequestException($"{partner.Title} is in another series. Move it to this one first.");
        }

        Require(await Groups.JoinAsync(item.Id, partner.Id, chosen));
    }

    /// <returns>The id of the item that these files now are.</returns>
    public async Task<string> SplitAsync(ItemView view, List<string> paths)
    {
        ReadGrouping(view.Item, text: null);
        var own = view.Files.Where(file => file is { Missing: false, Id: not null }).Select(file => file.Path).ToList();
        if (paths.Except(own).ToList() is [var stranger, ..])
        {
            throw new BadHttpRequestException($"It has no file “{Prose.Line(stranger, 200)}” on the disk.");
        }

        if (paths is [] || !own.Except(paths).Any())
        {
            throw new BadHttpRequestException("Choose some of its files, but not all.");
        }

        Require(await Groups.SplitAsync(view.Item.Id, paths));
        return (await grains.Get<IItemGrain>().FindByPathsAsync([paths[0]]))[paths[0]];
    }

    private async Task<Item> FindPartnerAsync(Item item, string? id)
    {
        var other = (await grains.ItemAsync(id ?? throw new BadHttpRequestException("item must name the other item."))).Item;
        if (other.Id == item.Id)
        {
            throw new BadHttpRequestException("That is the item itself.");
        }

        return other.Kind == item.Kind ? other : throw new BadHttpRequestException($"{other.Title} is of another kind.");
    }
}
