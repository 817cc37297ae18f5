using System.Net;
using System.Text;
using AngleSharp.Dom;
using Lada.Grains.Features.Apod.Reading;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Apod.Fetching;

/// <summary>A fetched page as it is stored: it works from the disk, with no script and nothing from elsewhere.</summary>
internal static class LocalPage
{
    private const string Look =
        "body{background:#f4f4ff;color:#000}img,video{max-width:100%}"
        + ".over,a:is(:hover,:focus)>img:has(+.over){display:none}a:is(:hover,:focus)>.over{display:inline}";

    private static readonly AllowedHtml Allowed = new(
        "a b blockquote br center div em h1 h2 h3 h4 hr i img li ol p pre small strong sub sup table tbody td th tr u ul video",
        $"align alt class controls href poster src valign "
        + $"{PageLinks.From}src {PageLinks.From}href {PageLinks.From}poster {PageLinks.Embedded}");

    /// <param name="address">What its relative addresses start from.</param>
    /// <exception cref="InvalidDataException">It is not that day's page.</exception>
    public static byte[] From(string html, DateOnly date, Uri address)
    {
        using var document = ClassicMarkup.Parse(html);
        var (day, links) = (ClassicPage.Read(document, date), new PageLinks(date, Days.Root));
        var wanted = day.Needs().Assets.Select(asset => asset.Path).ToHashSet();
        foreach (var element in document.QuerySelectorAll("body *"))
        {
            foreach (var attribute in (string[])["src", "poster", "href"])
            {
                Localize(element, attribute);
            }

            if (element.LocalName is "img" or "video" && !element.HasAttribute("src"))
            {
                element.Remove();
            }
            else if (element is { ClassName: ClassicMarkup.Over, PreviousElementSibling: { } under, ParentElement.LocalName: not "a" })
            {
                var link = document.CreateElement("a");
                under.Before(link);
                link.Append(under, element);
            }
        }

        Allowed.Apply(document);
        var title = WebUtility.HtmlEncode($"APOD: {date.InWords()} - {day.Title}");
        return Encoding.UTF8.GetBytes(
            $"""
            <!DOCTYPE html>
            <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title}</title><style>{Look}</style>
            <body>{document.Body?.InnerHtml}
            """);

        void Localize(IElement element, string attribute)
        {
            element.RemoveAttribute(PageLinks.From + attribute);
            var (url, asNasas) = (WebAddresses.Resolve(PageLinks.Written(element, attribute), address), links.Resolve(element, attribute));
            var asset = links.AssetOf(element, attribute, (element.LocalName, attribute) switch
            {
                (_, "href") => null,
                ("video", "src") => ".mp4",
                _ => ".jpg",
            });
            element.RemoveAttribute(attribute);
            if (url is not null && asset is not null && wanted.Contains(asset.Path))
            {
                element.SetAttribute(attribute, ArchivePath.Escape(asset.Path[(Days.Root.Length + 1)..]));
                element.SetAttribute(PageLinks.From + attribute, Secrets.WithoutLogin(url.AbsoluteUri));
            }
            else if (asNasas is not null && attribute == "href")
            {
                element.SetAttribute(attribute, PageLinks.DayOf(asNasas)?.PageName() ?? asNasas.AbsoluteUri);
            }
        }
    }
}
