using Lada.Grains.Features.Wiki;
using Lada.Grains.Features.Wiki.Kiwix;
using Lada.Grains.Features.Wiki.Links;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;
using Lada.Web.Platform.Pages;
using Microsoft.AspNetCore.Mvc;

namespace Lada.Web.Features.Wiki;

/// <summary>A page that is asked for in other languages, by its title or by its address.</summary>
internal readonly record struct Question(
    [FromQuery(Name = "title")] string? Title,
    [FromQuery(Name = "lang")] string? Lang,
    [FromQuery(Name = "type")] string? Type,
    [FromQuery(Name = "wikipath")] string? Wikipath);

internal sealed class Questions(IGrainFactory grains, Librarian librarian, Translator translator)
{
    private ILinkGrain Links => grains.Get<ILinkGrain>();

    public async Task<LanguagesView> AnswerAsync(Question question)
    {
        var (imported, library) = (await Links.ListSitesAsync(), await librarian.GetAsync());
        var view = Read(question, imported, library);
        var isImported = imported.Exists(one => one.Site == view.Site);
        if (view.Titles is [_, ..] && await translator.FindAsync(view.Site, view.Titles, imported, library) is { } found)
        {
            return view with { Found = found };
        }

        return view.Titles switch
        {
            [] when view.Choices.Count > 0 => view,
            [var title, ..] when isImported => view with
            {
                Lack = new Notice(
                    "search", "No such page", $"{view.Site.Title} has no page “{title}”, or had none when its dumps were made."),
                Similar = await Links.SuggestAsync(view.Site, Prose.Cut(title, Math.Max(2, title.Length * 2 / 3))!),
            },
            _ => view with { Lack = NotImported(view.Site) },
        };
    }

    public async Task<List<string>> SuggestAsync(Question question)
    {
        var imported = await Links.ListSitesAsync();
        var view = Read(question, imported, librarian.Latest);
        return view.Titles is [var title, ..] && imported.Exists(one => one.Site == view.Site)
            ? await Links.SuggestAsync(view.Site, title)
            : [];
    }

    private static Notice NotImported(Site site) => new(
        "globe",
        $"{site.Title} has no links here yet",
        $"Download {site.Name}-latest-page.sql.gz and {site.Name}-latest-langlinks.sql.gz from dumps.wikimedia.org, "
        + "and give both to “lada import wikilangs”.");

    private static LanguagesView Read(Question question, List<ImportedSite> imported, KiwixLibrary library)
    {
        var (typed, lang, type, path) = question;
        if (typed?.Length > Titles.Longest || path?.Length > Titles.Longest)
        {
            throw new BadHttpRequestException($"A title or a wikipath can be at most {Titles.Longest:N0} characters long.");
        }

        List<Site> choices = [.. imported.Select(one => one.Site)
            .Union(library.Books.Select(book => book.Site).OfType<Site>().Where(site => site.IsWiktionary))];
        List<string> titles = Titles.Clean(typed) is { } title ? [title] : [];
        if (!string.IsNullOrWhiteSpace(path))
        {
            var address = WikiPath.Read(path, library) ?? throw new BadHttpRequestException(
                "wikipath must be the address of an article in a Wikipedia or a Wiktionary, such as /kiwix/wikipedia_en_all/A/Moon.");
            return new LanguagesView(address.Site, choices, [.. address.Titles.Union(titles)]);
        }

        var isWiktionary = (Site.Of(string.IsNullOrWhiteSpace(type) ? "wiki" : type.Trim(), "en")
            ?? throw new BadHttpRequestException("type must be wiki or wiktionary.")).IsWiktionary;
        var usual = choices.Where(site => site.IsWiktionary == isWiktionary).MaxBy(site => site.Language == "en")?.Language ?? "en";
        var language = string.IsNullOrWhiteSpace(lang) ? usual
            : Languages.CodeOf(lang) ?? throw new BadHttpRequestException("lang must be the code of a language, such as en or zh-min-nan.");
        return new LanguagesView(new Site(language, isWiktionary), choices, titles);
    }
}
