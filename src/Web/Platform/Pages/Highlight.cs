using System.Text.Encodings.Web;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Search;
using Lada.Web.Platform.Http;
using Microsoft.AspNetCore.Html;

namespace Lada.Web.Platform.Pages;

/// <summary>A text in which the words that a search has matched are marked.</summary>
internal sealed partial class Highlight(string text, Term[] terms) : IHtmlContent
{
    /// <summary>By the search that this request has asked for, if any.</summary>
    public static Highlight Of(HttpContext? http, string? text)
    {
        if (http!.Features.Get<Term[]>() is not { } terms)
        {
            var query = http.Request.Text("q") is { Length: <= SearchWords.LongestQuery } typed ? typed : "";
            http.Features.Set(terms = SearchWords.ToTerms(query));
        }

        return new Highlight(text ?? "", terms);
    }

    public void WriteTo(TextWriter writer, HtmlEncoder encoder)
    {
        if (terms is [])
        {
            encoder.Encode(writer, text);
            return;
        }

        var written = 0;
        foreach (var word in Word().Matches(text).Where(word => IsHit(word.Value)))
        {
            encoder.Encode(writer, text, written, word.Index - written);
            writer.Write("<mark>");
            encoder.Encode(writer, word.Value);
            writer.Write("</mark>");
            written = word.Index + word.Length;
        }

        encoder.Encode(writer, text, written, text.Length - written);
    }

    [GeneratedRegex(@"[\p{L}\p{N}\p{M}]+(['’][\p{L}\p{M}]+)*")]
    private static partial Regex Word();

    private bool IsHit(string word) => SearchWords.Of(word) is var words && terms.Any(term => SearchWords.Match(words, [term]));
}
