using System.Net;
using System.Text.Json;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Wiki.Kiwix;

internal sealed record Article(Book Book, string Title, string Path)
{
    /// <summary>Reads Kiwix's suggestions, whose texts are escaped for HTML and not for JSON, and which repeat titles.</summary>
    public static List<Article> Read(Book book, string suggestions)
    {
        try
        {
            return
            [
                .. JsonElement.Parse(suggestions).Items()
                    .Select(one => (Title: one.Field("value").Line(), Path: one.Field("path").Line()))
                    .Where(one => one is { Title: not null, Path: not null })
                    .Select(one => new Article(book, WebUtility.HtmlDecode(one.Title!), WebUtility.HtmlDecode(one.Path!)))
                    .DistinctBy(article => article.Title, StringComparer.OrdinalIgnoreCase),
            ];
        }
        catch (JsonException)
        {
            // A backslash in one title spoils the whole list.
            return [];
        }
    }
}
