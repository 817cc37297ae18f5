using AngleSharp.Dom;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;

namespace Lada.Grains.Features.Git.Reading;

/// <summary>A Markdown file as HTML that has passed the allow-list, and whose links stay in its repository.</summary>
internal static class MarkdownPage
{
    // Its anchors must not collide with the page's own.
    private const string AnchorPrefix = "md-";
    private const int Longest = 400_000;
    private const int MostTags = 40_000;

    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UsePipeTables().UseEmphasisExtras(Markdig.Extensions.EmphasisExtras.EmphasisExtraOptions.Strikethrough).UseAutoLinks()
        .UseTaskLists().UseFootnotes().UseYamlFrontMatter().UseAutoIdentifiers(AutoIdentifierOptions.GitHub)
        .Build();

    private static readonly AllowedHtml Allowed = new(
        "a b blockquote br code dd del details div dl dt em h1 h2 h3 h4 h5 h6 hr i img input ins kbd li ol p pre s small span strong sub "
        + "summary sup table tbody td tfoot th thead tr u ul",
        "align alt checked class colspan height href id name open rowspan src start title type width");

    /// <param name="folder">The file's, in the repository.</param>
    /// <param name="urlOf">Of a path in the repository: of its page, or if it is a picture, of its bytes.</param>
    /// <returns>Null if it is too large or too deeply nested.</returns>
    public static string? Render(string markdown, string folder, Func<string, bool, string> urlOf)
    {
        if (markdown.Length > Longest || ToHtml(markdown) is not { } html || html.AsSpan().Count('<') > MostTags)
        {
            return null;
        }

        using var document = AllowedHtml.Parse(html);
        Allowed.Apply(document);
        foreach (var element in document.Body!.QuerySelectorAll("*").ToList())
        {
            var (anchor, language) = (element.GetAttribute("id") ?? element.GetAttribute("name"), element.ClassName);
            var (href, source) = (element.GetAttribute("href"), element.GetAttribute("src"));
            Array.ForEach(["id", "name", "class", "href", "src"], name => element.RemoveAttribute(name));
            Set(element, "id", anchor is null ? null : AnchorPrefix + anchor.ToLowerInvariant());
            switch (element.LocalName)
            {
                case "a" when href is not null:
                    var fragment = href.Split('#', 2) is [_, var name] ? $"#{(name is ['L', <= '9', ..] ? name : Anchor(name))}" : "";
                    element.SetAttribute(
                        "href", href.StartsWith('#') ? fragment : PathOf(href, folder) is { } page ? urlOf(page, false) + fragment : href);
                    break;
                case "img" when source is not null && PathOf(source, folder) is { } picture:
                    element.SetAttribute("src", urlOf(picture, true));
                    element.SetAttribute("alt", element.GetAttribute("alt") ?? "");
                    break;
                case "img":
                    // Nothing loads from the internet.
                    Replace(element, element.GetAttribute("alt") is [_, ..] alt ? alt : "picture", "absent");
                    break;
                case "input":
                    Replace(element, element.HasAttribute("checked") ? "☑" : "☐", "box");
                    break;
                case "code" when element.ParentElement?.LocalName == "pre":
                    Set(element, "data-language", language?.Split("language-").ElementAtOrDefault(1));
                    break;
                case "pre" or "table":
                    element.SetAttribute("tabindex", "0");
                    break;
            }
        }

        return document.Body.InnerHtml;
    }

    private static string Anchor(string name) => AnchorPrefix + Uri.UnescapeDataString(name).ToLowerInvariant();

    private static string? ToHtml(string markdown)
    {
        try
        {
            return Markdown.ToHtml(markdown, Pipeline);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    // Null for an address elsewhere. A slash at the start is the repository's top.
    private static string? PathOf(string written, string folder)
    {
        var here = new Uri($"http://repository.invalid/{ArchivePath.Escape(ArchivePath.Join(folder, "page"))}");
        return WebAddresses.Resolve(written, here) is { } url && url.Host == here.Host
            ? Uri.UnescapeDataString(url.AbsolutePath).Trim('/')
            : null;
    }

    private static void Set(IElement element, string name, string? value)
    {
        if (value is not null)
        {
            element.SetAttribute(name, value);
        }
    }

    private static void Replace(IElement element, string text, string kind)
    {
        var span = element.Owner!.CreateElement("span");
        (span.TextContent, span.ClassName) = (text, kind);
        element.Replace(span);
    }
}
