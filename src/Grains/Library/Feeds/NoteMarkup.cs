using System.Text;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Feeds.Reading;

namespace Lada.Grains.Library.Feeds;

/// <summary>
/// Makes HTML of notes as feeds write them: as HTML, perhaps escaped twice, or as plain text with a few links.
/// A feed does not say which it is. The result has not passed the allow-list yet.
/// </summary>
internal static partial class NoteMarkup
{
    private const int MostTags = 5_000;
    private const string Name = "(?<name>(?>[A-Za-z][A-Za-z0-9:@.-]*))";
    private const string FirstAttribute = @"(?<attribute>\s+[\w:-]+\s*=(?!=))?";

    // They need no end tag.
    private static readonly HashSet<string> StandAlone = SetOf("br hr img li p");

    // Notes in HTML may leave these open, by mistake or because they were cut short.
    private static readonly HashSet<string> Common = SetOf(
        "a b big blockquote body center code col dd div dl dt em figure font h1 h2 h3 h4 h5 h6 head html i input "
        + "ol pre s small span strong sub sup table tbody td th thead tr u ul wbr");

    public static string ToHtml(string written)
    {
        if (HasTooManyTags(written))
        {
            return ShowNotes.FromText(XmlChars.Unescape(Tag().Replace(written, " ")));
        }

        var unescaped = XmlChars.Unescape(written);
        var isEscapedTwice = !Tag().IsMatch(written) && TellingTag().IsMatch(unescaped) && !HasTooManyTags(unescaped);
        var notes = isEscapedTwice ? unescaped : written;
        var closed = EndTag().Matches(notes)
            .Select(tag => tag.Groups["name"].Value)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        return LayoutTag().IsMatch(notes) ? FromHtml(notes, closed) : FromTextWithTags(notes, closed);
    }

    private static bool HasTooManyTags(string text) => text.AsSpan().Count('<') > MostTags;

    // "List<string>" looks like a tag too. A real one has an end tag or an attribute, or needs neither.
    private static bool IsMarkup(Match tag, HashSet<string> closed)
    {
        var name = tag.Groups["name"].Value;
        return closed.Contains(name) || tag.Groups["attribute"].Success || StandAlone.Contains(name);
    }

    private static string FromHtml(string html, HashSet<string> closed) => StartOfTag().Replace(html, tag =>
        IsMarkup(tag, closed) || Common.Contains(tag.Groups["name"].Value) ? tag.Value : "&lt;" + tag.Value[1..]);

    private static string FromTextWithTags(string text, HashSet<string> closed)
    {
        var html = new StringBuilder();
        var written = 0;
        var isInLink = false;
        foreach (var tag in Tag().Matches(text).Where(tag => tag.Groups["comment"].Success || IsMarkup(tag, closed)))
        {
            AppendText(text[written..tag.Index]);
            html.Append(tag.Value);
            written = tag.Index + tag.Length;
            if (tag.Groups["name"].Value is "a" or "A")
            {
                isInLink = !tag.Value.StartsWith("</", StringComparison.Ordinal);
            }
        }

        AppendText(text[written..]);
        return html.ToString();

        void AppendText(string part)
        {
            if (isInLink)
            {
                html.AppendEscaped(XmlChars.Unescape(part));
            }
            else
            {
                html.Append(ShowNotes.FromText(XmlChars.Unescape(part)));
            }
        }
    }

    private static HashSet<string> SetOf(string names) => new(names.Split(' '), StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex($"<{Name}{FirstAttribute}")]
    private static partial Regex StartOfTag();

    [GeneratedRegex($"""</?{Name}{FirstAttribute}(?>(?:"[^"<]*"|[^<>])*)>|(?<comment><!--[^<]*?-->)""")]
    private static partial Regex Tag();

    [GeneratedRegex($@"</{Name}\s*>")]
    private static partial Regex EndTag();

    // With one of these, the notes lay out their own lines, and a line break in them is only a space.
    [GeneratedRegex(@"<(br|p|li)[\s/>]|</(br|p|li|div|h[1-6]|blockquote|pre|table|dl)\s*>", RegexOptions.IgnoreCase)]
    private static partial Regex LayoutTag();

    [GeneratedRegex("</(p|a|div|li|strong)>|<br ?/?>", RegexOptions.IgnoreCase)]
    private static partial Regex TellingTag();
}
