using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Web.Platform.Pages;
using Microsoft.AspNetCore.Authorization;

namespace Lada.Web.Platform.Access;

/// <summary>Applies what an admin has chosen for an account, or for visitors, to each request.</summary>
internal static class Limits
{
    /// <summary>Those of whoever asks. An admin has none.</summary>
    public static AccessLimits OwnLimits(this HttpContext http)
    {
        if (http.Account() is { } account)
        {
            return account.EffectiveLimits;
        }

        var isAdminToken = http.User.IsInRole(Policies.Admin);
        return isAdminToken ? AccessLimits.None : http.VisitorLimits();
    }

    public static AccessLimits VisitorLimits(this HttpContext http) =>
        http.RequestServices.GetRequiredService<LibraryWatch>().VisitorLimits;

    public static bool MayChangeShared(this HttpContext http) => http.OwnLimits().MayChangeShared;

    /// <summary>The sections that are open to whoever asks.</summary>
    public static List<Section> OwnSections(this HttpContext http)
    {
        var limits = http.OwnLimits();
        return [.. http.RequestServices.GetServices<Section>().Where(section => section.IsOpenTo(limits))];
    }

    /// <summary>The part of the archive that these limits leave.</summary>
    public static Visibility VisibilityOf(AccessLimits limits, ArchiveLayout layout, IEnumerable<Section> sections)
    {
        if (limits.SeesEverything())
        {
            return Visibility.Everything;
        }

        var libraries = layout.Libraries.Where(limits.HasLibrary).ToList();
        var withRoots = sections.Where(section => section.Place?.Root is not null).ToList();
        var open = withRoots.FindAll(section => section.IsOpenTo(limits));
        var hidesNoFile = libraries.Count == layout.Libraries.Count && open.Count == withRoots.Count;
        if (hidesNoFile && limits.Libraries is null)
        {
            return Visibility.Everything;
        }

        return Visibility.Of([.. libraries.Select(library => library.Root), .. open.Select(section => section.Place!.Root!)]);
    }

    /// <summary>After the route's policy has been checked.</summary>
    public static Task ApplyAsync(HttpContext http, RequestDelegate next)
    {
        var limits = http.OwnLimits();
        return limits.SeesEverything() || IsPublic(http.GetEndpoint()) ? next(http) : LimitAsync(http, limits, next);
    }

    public static Failure Refusal(HttpContext http, Section section)
    {
        var reason = http.Account() is { } account
            ? $"An admin has not opened {section.Title} to {account.Name}."
            : $"{section.Title} is not open to visitors. Sign in.";
        return new Failure(StatusCodes.Status403Forbidden, reason);
    }

    // Package managers cannot sign in, so the mirrors are for everyone.
    private static bool IsPublic(Endpoint? route) => route?.Metadata.GetMetadata<IAuthorizeData>()?.Policy == Policies.Public;

    // It is async, so that the visibility ends with the request and does not pass to the next one on its connection.
    private static async Task LimitAsync(HttpContext http, AccessLimits limits, RequestDelegate next)
    {
        if (http.GetEndpoint()?.Metadata.GetMetadata<Section>() is { GuardsOwnRoutes: false } section
            && !section.IsOpenTo(limits))
        {
            await Refusal(http, section).ExecuteAsync(http);
            return;
        }

        var services = http.RequestServices;
        var layout = services.GetRequiredService<ArchiveFiles>().Layout;
        VisibilityOf(limits, layout, services.GetServices<Section>()).Use();
        await next(http);
    }
}
