using Lada.Grains.Admin.Accounts;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Admin.Accounts;

/// <summary>The rules for what accounts and visitors may see, which the pages and the API share.</summary>
internal sealed class LimitEdits(
    IGrainFactory grains,
    ArchiveFiles archive,
    LibraryWatch watch,
    KnownAccounts known,
    IEnumerable<Section> sections,
    WebOptions options)
{
    /// <summary>The sections that an admin can close, in the menu's order.</summary>
    public List<Section> Sections => [.. sections.Where(section => section.Place is not null).OrderBy(one => one.Place!.Group)];

    public AccessLimits OfVisitors => WithoutRemoved(watch.VisitorLimits);

    public AccessLimits Of(Account account) => WithoutRemoved(account.EffectiveLimits);

    /// <summary>True if someone with these limits would get round them by signing out.</summary>
    public bool VisitorsSeeMore(AccessLimits limits)
    {
        var visitors = OfVisitors;
        var seeMoreLibraries = archive.Layout.Libraries.Any(library => visitors.HasLibrary(library) && !limits.HasLibrary(library));
        var seeMoreSections = Sections.Exists(one => !one.ShowsLibraries && one.IsOpenTo(visitors) && !one.IsOpenTo(limits));
        return !options.IsPrivate && (seeMoreLibraries || seeMoreSections);
    }

    /// <summary>Such as "Sees Cartoons and Bedtime stories".</summary>
    public string Describe(AccessLimits limits)
    {
        var libraries = archive.Layout.Libraries.Where(limits.HasLibrary).Select(library => library.Name).ToList();
        var seen = limits switch
        {
            { Libraries: null, Sections: null } => "Sees everything",
            { Libraries: null, Sections: [_, ..] } => $"Sees {Prose.Count(limits.Sections.Length, "section")}",
            _ => libraries is [] ? "Sees no library" : $"Sees only {string.Join(", ", libraries)}",
        };
        return Formats.Facts(seen, limits.MayChangeShared ? null : "changes nothing that is shared");
    }

    /// <summary>Refuses an id that names nothing, and any limit for an admin.</summary>
    public void Check(AccessLimits limits, bool isAdmin)
    {
        if (isAdmin && limits != AccessLimits.None)
        {
            throw new BadHttpRequestException(
                "An admin sees and may change everything. Make the account a viewer first.", StatusCodes.Status409Conflict);
        }

        RequireKnown("libraries", limits.Libraries, [.. archive.Layout.Libraries.Select(library => library.Id)]);
        RequireKnown("sections", limits.Sections, Sections.ConvertAll(section => section.Place!.Id));
    }

    public async Task SetAsync(string account, AccessLimits limits)
    {
        await grains.Get<IAccountGrain>(account).SetLimitsAsync(limits);

        // What a silo has last seen of an account counts while the database is away.
        await known.FindAsync(account);
    }

    public async Task SetForVisitorsAsync(AccessLimits limits)
    {
        Check(limits, isAdmin: false);
        await grains.Get<ILibraryListGrain>().LimitVisitorsAsync(limits);
    }

    private static void RequireKnown(string field, string[]? given, List<string> ids)
    {
        if (given?.Except(ids).ToList() is [var unknown, ..])
        {
            throw new FieldException(field, $"“{unknown}” is none of the {field}. They are: {string.Join(", ", ids)}.");
        }
    }

    private AccessLimits WithoutRemoved(AccessLimits limits) => limits with
    {
        Libraries = limits.Libraries?.Intersect(archive.Layout.Libraries.Select(library => library.Id)).ToArray(),
    };
}
