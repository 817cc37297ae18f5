using System.Text.RegularExpressions;
using Lada.Grains.Features.Wiki.Kiwix;

namespace Lada.Grains.Features.Wiki.Links;

/// <summary>The address of an article, in Kiwix of any version or on the internet.</summary>
/// <param name="Titles">What it may stand for: a ZIM file's age decides whether "A/" and ".html" belong to the title.</param>
internal sealed partial record WikiPath(Site Site, List<string> Titles)
{
    /// <summary>Null if it is of no Wikipedia or Wiktionary.</summary>
    public static WikiPath? Read(string written, KiwixLibrary library)
    {
        if (OnTheInternet().Match(written.Trim()) is { Success: true } online)
        {
            return Of(Site.Of(online.Groups["project"].Value, online.Groups["language"].Value), [online.Groups["title"].Value]);
        }

        var inKiwix = InKiwix().Match(written.Trim());
        var (name, path) = (Uri.UnescapeDataString(inKiwix.Groups["book"].Value), inKiwix.Groups["path"].Value.Split('#')[0]);
        var site = library.Find(name) is { } book
            ? book.Site
            : BookNames.Read(name) is var (project, language) ? Site.Of(project, language) : null;
        string[] paths = path is ['A', '/', .. var bare] ? [bare, path] : [path];
        return Of(
            site, paths.SelectMany(one => one.EndsWith(".html", StringComparison.Ordinal) ? [one[..^".html".Length], one] : new[] { one }));
    }

    private static WikiPath? Of(Site? site, IEnumerable<string> titles) =>
        site is null ? null : new WikiPath(site, [.. titles.Select(Links.Titles.Clean).OfType<string>()]);

    [GeneratedRegex(
        @"^(https?://)?(?<language>[a-z-]+)(\.m)?\.(?<project>wikipedia|wiktionary)\.org/wiki/(?<title>.*)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OnTheInternet();

    [GeneratedRegex(@"^(https?://[^/]*)?/?(kiwix/)?(viewer[^#/]*#|content/|#)?/?(?<book>[^/]*)/?(?<path>.*)")]
    private static partial Regex InKiwix();
}
