using System.Globalization;
using System.Text;

namespace Lada.Grains.Platform.Text;

/// <summary>Tidies other people's text for storing, and words Lada's own.</summary>
internal static class Prose
{
    /// <summary>One line with no control characters, cut to a length; null where nothing is left.</summary>
    public static string? Line(string? text, int longest = 500)
    {
        if (text is null)
        {
            return null;
        }

        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~') && !text.Contains("  ", StringComparison.Ordinal))
        {
            return Cut(text, longest);
        }

        // It stops at the length, as the text can be of any size.
        var line = new StringBuilder();
        var owesSpace = false;
        for (var i = 0; i < text.Length && line.Length <= longest; i++)
        {
            if (char.IsControl(text[i]) || text[i] is ' ' or '\u2028' or '\u2029')
            {
                owesSpace = line.Length > 0;
            }
            else if (line.Length > 0 || !char.IsWhiteSpace(text[i]))
            {
                line.Append(owesSpace ? " " : "").Append(text[i]);
                owesSpace = false;
            }
        }

        return Cut(line.ToString(), longest);
    }

    /// <summary>Text with plain line breaks and without the NUL that PostgreSQL cannot store.</summary>
    public static string? Paragraphs(string? text, int longest = 50_000) =>
        text is null ? null : Cut(text.ReplaceLineEndings("\n").Replace("\0", "", StringComparison.Ordinal), longest);

    /// <summary>"1 video", "1,204 videos".</summary>
    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string? Cut(string text, int longest)
    {
        var kept = text.AsSpan().Trim();
        if (kept.Length > longest)
        {
            kept = kept[..(char.IsHighSurrogate(kept[longest - 1]) ? longest - 1 : longest)].TrimEnd();
        }

        return kept.IsEmpty ? null : kept.Length == text.Length ? text : kept.ToString();
    }
}
