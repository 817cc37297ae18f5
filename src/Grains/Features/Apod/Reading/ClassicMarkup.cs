using System.Text.RegularExpressions;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Apod.Reading;

/// <summary>Parses a page, and brings thirty years of ways to show a video or a second picture to one form each, with no script.</summary>
internal static partial class ClassicMarkup
{
    public const int Largest = 1 << 20;

    /// <summary>The class of the picture that shows under the mouse, which follows the one that it covers.</summary>
    public const string Over = "over";

    private static readonly string[] VideoAttributes = ["poster", PageLinks.Embedded, $"{PageLinks.From}src", $"{PageLinks.From}poster"];

    public static IHtmlDocument Parse(ReadOnlySpan<byte> page) => Parse(TextFiles.Decode(page));

    public static IHtmlDocument Parse(string html)
    {
        var document = AllowedHtml.ParseWhole(html);
        foreach (var element in document.QuerySelectorAll("[onmouseover]"))
        {
            if ((element.LocalName == "img" ? element : element.QuerySelector("img")) is { } picture
                && Swap().Match(element.GetAttribute("onmouseover")!) is { Success: true } swap)
            {
                var second = document.CreateElement("img");
                second.ClassName = Over;
                second.SetAttribute("src", swap.Groups["url"].Value);
                second.SetAttribute("alt", "");
                picture.After(second);
            }

            element.RemoveAttribute("onmouseover");
        }

        foreach (var player in document.QuerySelectorAll("video, iframe, object, embed")
            .Where(player => document.Body?.Contains(player) == true))
        {
            player.Replace(AsVideo(player) is { } video ? [video] : []);
        }

        return document;
    }

    private static IElement? AsVideo(IElement player)
    {
        var sources = player.QuerySelectorAll("source, embed, param[name=movie i]").Prepend(player)
            .Select(part => PageLinks.Written(part, "src") ?? PageLinks.Written(part, "data") ?? PageLinks.Written(part, "value"))
            .OfType<string>().ToList();
        if (sources.MaxBy(source => source.EndsWith(".mp4", StringComparison.OrdinalIgnoreCase)) is not { } url)
        {
            return null;
        }

        var (video, file) = (player.Owner!.CreateElement("video"), url.Split('?', '#')[0]);
        if (player.LocalName != "video" && PageLinks.IsMedia(file) && !MediaTypes.IsPlayable(file))
        {
            video = player.Owner.CreateElement("img");
        }
        else if (player.LocalName != "video" && !MediaTypes.IsPlayable(file))
        {
            video.SetAttribute(PageLinks.Embedded, "");
        }

        foreach (var kept in player.Attributes.Where(one => VideoAttributes.Contains(one.Name)))
        {
            video.SetAttribute(kept.Name, kept.Value);
        }

        video.SetAttribute("src", url);
        video.SetAttribute("controls", "");
        return video;
    }

    [GeneratedRegex("""\.src\s*=\s*(['"])(?<url>[^'"]+)\1""", RegexOptions.IgnoreCase)]
    private static partial Regex Swap();
}
