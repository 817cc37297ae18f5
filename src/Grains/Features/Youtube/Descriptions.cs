using System.Text.RegularExpressions;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube;

/// <summary>A stretch of a description: plain text, a link (Url) or a position in the video itself (Seconds).</summary>
/// <param name="IsArchived">True if the archive has what <paramref name="Link"/> points to.</param>
[GenerateSerializer, Immutable, Alias("description-part")]
internal sealed record DescriptionPart(
    string Text,
    string? Url = null,
    double? Seconds = null,
    YoutubeLink? Link = null,
    bool IsArchived = false);

internal static partial class Descriptions
{
    /// <summary>Splits a text at its links and timestamps. The parts, joined, are the text again.</summary>
    /// <param name="duration">A time beyond it is a time of day or a score. 0 if unknown; negative for no timestamps at all.</param>
    public static List<DescriptionPart> Split(string? text, double duration)
    {
        var parts = new List<DescriptionPart>();
        var position = 0;
        foreach (Match match in LinkOrTimestamp().Matches(text ??= ""))
        {
            if ((match.Groups["url"].Success ? LinkFrom(match.Value) : TimestampFrom(match.Value, duration)) is not { } part)
            {
                continue;
            }

            parts.Add(new DescriptionPart(text[position..match.Index]));
            parts.Add(part);
            position = match.Index + part.Text.Length;
        }

        parts.Add(new DescriptionPart(text[position..]));
        parts.RemoveAll(part => part.Text.Length == 0);
        return parts;
    }

    private static DescriptionPart? TimestampFrom(string text, double duration) =>
        Timestamps.Parse(text) is { } seconds && (duration == 0 || seconds <= duration)
            ? new DescriptionPart(text, Seconds: seconds)
            : null;

    private static DescriptionPart? LinkFrom(string candidate)
    {
        var text = WithoutClosingPunctuation(candidate);
        var url = YoutubeLink.Unwrap(text.StartsWith("http", StringComparison.OrdinalIgnoreCase) ? text : $"https://{text}");
        return Uri.TryCreate(url, UriKind.Absolute, out var parsed) && parsed.Scheme is "http" or "https"
            ? new DescriptionPart(text, url, Link: YoutubeLink.Parse(url))
            : null;
    }

    // The full stop after a link is the sentence's, and so is a bracket that the link did not open.
    private static string WithoutClosingPunctuation(string link)
    {
        var kept = link.AsSpan();
        var unopened = kept.Count(')') - kept.Count('(');
        while (kept is [.., '.' or ',' or ';' or ':' or '!' or '?' or '\'' or ']' or '*' or '…']
            || (kept is [.., ')'] && unopened-- > 0))
        {
            kept = kept[..^1];
        }

        return kept.ToString();
    }

    [GeneratedRegex(
        """
        (?<url>(https?://|(?<![\w@./-])(www\.|youtu\.be/|(m\.)?youtube\.com/))[^\s<>"“”«»\p{Cf}\u3000-\u303F\uFF00-\uFFEF]+)
        |(?<![\w:]|[0-9]\.)([0-9]{1,2}:)?[0-9]{1,3}:[0-5][0-9](?!\w|:[0-9]|\ ?[ap]\.?m\b)
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex LinkOrTimestamp();
}
