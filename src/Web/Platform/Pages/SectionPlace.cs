namespace Lada.Web.Platform.Pages;

/// <summary>The groups of the menu, in its order.</summary>
internal enum MenuGroup
{
    Watch,
    Listen,
    Explore,
    Tools,
}

/// <summary>Where a section stands in the menu, and how an account's limits name it.</summary>
/// <param name="Id">It is stored with the accounts. A section that shows libraries has the id of their kind.</param>
/// <param name="Root">The folder of the archive that it shows, where that is no library.</param>
internal sealed record SectionPlace(string Id, MenuGroup Group, string? Root = null);

internal static class SectionServices
{
    public static IServiceCollection AddSection<TSection>(
        this IServiceCollection services, string id, MenuGroup group, string? root = null)
        where TSection : Section => services.AddSingleton<Section>(provider =>
    {
        var section = ActivatorUtilities.CreateInstance<TSection>(provider);
        section.Place = new SectionPlace(id, group, root);
        return section;
    });
}
