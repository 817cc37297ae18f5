using Lada.Grains.Features.Wiki.Kiwix;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Wiki.Links;

/// <param name="Name">The language's own.</param>
/// <param name="Local">A ZIM file has the article, and the address leads there.</param>
internal sealed record Translation(string Language, string Name, string Title, string Url, bool Local);

/// <param name="Links">The local ones first, then by the languages' names.</param>
internal sealed record Translations(LinkedPage Page, Translation Original, List<Translation> Links);

/// <summary>Finds a page in other languages, and asks Kiwix which of those are in the library.</summary>
internal sealed class Translator(IGrainFactory grains, KiwixClient kiwix)
{
    private ILinkGrain Links => grains.Get<ILinkGrain>();

    /// <summary>Null if there is no such page.</summary>
    public async Task<Translations?> FindAsync(Site site, List<string> titles, List<ImportedSite> imported, KiwixLibrary library)
    {
        var known = imported.Exists(one => one.Site == site) ? await Links.FindAsync(site, titles) : null;
        if (known is null && !site.IsWiktionary)
        {
            return null;
        }

        var page = known ?? new LinkedPage(titles[0], RedirectedFrom: null, IsLostRedirect: false, []);
        var original = LocateAsync(site, page.Title, library);
        var linked = page.Links
            .Where(link => link.Language != site.Language)
            .Select(link => LocateAsync(site with { Language = link.Language }, link.Title, library));
        List<Translation> links = [.. await Task.WhenAll(linked)];
        if (site.IsWiktionary)
        {
            links.AddRange(await NamesakesAsync(page.Title, [site.Language, .. links.Select(link => link.Language)], imported, library));
        }

        var ordered = links.OrderBy(link => !link.Local).ThenBy(link => Folding.Fold(link.Name), StringComparer.Ordinal);
        var found = new Translations(page, await original, [.. ordered]);
        return known is not null || found.Original.Local || links.Count > 0 ? found : null;
    }

    // Wiktionaries give a word the same title in every language, and their dumps no longer link such entries.
    private async Task<IEnumerable<Translation>> NamesakesAsync(
        string title, string[] except, List<ImportedSite> imported, KiwixLibrary library)
    {
        var sites = library.Books.Select(book => book.Site).Union(imported.Select(one => one.Site)).OfType<Site>();
        var found = await Task.WhenAll(sites.Where(site => site.IsWiktionary && !except.Contains(site.Language)).Select(async site =>
            await LocateAsync(site, title, library) is var link
            && (link.Local || (imported.Exists(one => one.Site == site) && await Links.HasAsync(site, title)))
                ? link
                : null));
        return found.OfType<Translation>();
    }

    private async Task<Translation> LocateAsync(Site site, string title, KiwixLibrary library)
    {
        var outside = new Translation(site.Language, Languages.OwnName(site.Language), title, Titles.UrlOf(site, title), Local: false);
        try
        {
            // A selection or a "mini" file has fewer or shorter articles than a full one.
            foreach (var book in library.Books.Where(book => book.Site == site).OrderByDescending(book => book.Size ?? book.Articles))
            {
                var mainPage = await kiwix.MainPageAsync(library.Server!, book);
                foreach (var path in PathsOf(title, site, mainPage))
                {
                    if (await kiwix.FindAsync(library.Server!, book, path) is { } entry)
                    {
                        return outside with { Url = book.UrlOf(entry), Local = true };
                    }
                }
            }
        }
        catch (KiwixException)
        {
            // With Kiwix gone, the internet is the one way to the article.
        }

        return outside;
    }

    /// <summary>Kiwix finds A/Title under Title too, but the article's pictures and styles would then be missing.</summary>
    private static IEnumerable<string> PathsOf(string title, Site site, string mainPage)
    {
        var name = title.Split('#')[0].Replace(' ', '_');
        var folder = mainPage.StartsWith("A/", StringComparison.Ordinal) ? "A/" : "";
        string[] names = site.IsWiktionary ? [name] : [Titles.Capital(name), name];
        var forms = mainPage.Contains(".htm", StringComparison.Ordinal)
            ? names.SelectMany(one => new[] { $"{one}.html", $"{one.Replace('/', '_')}.html", one })
            : names;
        return name.Length == 0 ? [] : forms.Distinct().Select(form => folder + form);
    }
}
