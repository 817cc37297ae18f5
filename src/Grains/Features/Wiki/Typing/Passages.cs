using System.Text.RegularExpressions;

namespace Lada.Grains.Features.Wiki.Typing;

/// <summary>Cuts prose into whole sentences, and picks some that follow one another.</summary>
internal static partial class Passages
{
    /// <summary>A passage that is this near to the wanted length is as good as any.</summary>
    public const double Tolerance = 0.25;

    /// <summary>Null if the text has no sentence to type.</summary>
    public static string? Pick(IEnumerable<string?> paragraphs, string language, int length, Random random)
    {
        var sentences = paragraphs
            .SelectMany(paragraph => paragraph is null ? [null] : Sentences(Typable.Make(paragraph, language)))
            .Select(sentence => sentence is not null && Typable.Is(sentence, language) ? sentence : null)
            .ToList();
        var runs = Enumerable.Range(0, sentences.Count).Select(start => RunFrom(sentences, start, length)).Where(run => run.Count > 0)
            .ToList();
        if (runs.Count == 0)
        {
            return null;
        }

        var fitting = runs.FindAll(run => Miss(run.Length, length) <= Tolerance);
        var (first, count, _) = fitting.Count > 0 ? fitting[random.Next(fitting.Count)] : runs.MinBy(run => Miss(run.Length, length));
        return string.Join(language is "zh" or "ja" ? "" : " ", sentences.GetRange(first, count));
    }

    public static double Miss(int length, int wanted) => Math.Abs(length - wanted) / (double)wanted;

    /// <summary>
    /// Where it is in doubt it does not cut, since two sentences taken for one are still whole. Nor does it cut inside quotes
    /// or brackets. Null stands for a piece that is no sentence.
    /// </summary>
    public static IEnumerable<string?> Sentences(string paragraph)
    {
        var start = 0;
        foreach (Match end in SentenceEnd().Matches(paragraph))
        {
            var sentence = paragraph[start..(end.Index + end.Length)].Trim();
            var isLast = end.Index + end.Length == paragraph.Length;
            if (IsClosed(sentence) && (isLast || !Abbreviation().IsMatch(sentence)))
            {
                yield return Beginning().IsMatch(sentence) ? sentence : null;
                start = end.Index + end.Length;
            }
        }

        if (start < paragraph.Length)
        {
            yield return null;
        }
    }

    private static (int Start, int Count, int Length) RunFrom(List<string?> sentences, int start, int wanted)
    {
        var (end, length) = (start, 0);
        while (end < sentences.Count && sentences[end] is { } next
            && (length == 0 || Miss(length + 1 + next.Length, wanted) < Miss(length, wanted)))
        {
            (end, length) = (end + 1, length + next.Length + (length == 0 ? 0 : 1));
        }

        return (start, length > wanted * 3 ? 0 : end - start, length);
    }

    private static bool IsClosed(ReadOnlySpan<char> text) =>
        text.Count('"') % 2 == 0 && text.Count('(') == text.Count(')') && text.Count('「') == text.Count('」')
        && OpeningQuote().Count(text) <= ClosingQuote().Count(text);

    [GeneratedRegex("""[.!?؟।։]+["')]*(?=\z| (- )?["'(¿¡]*[\p{Lu}\p{Lo}])|[。！？]+[」』）]*""")]
    private static partial Regex SentenceEnd();

    [GeneratedRegex("""^(- ?)?["'(¿¡「『]*[\p{Lu}\p{Lo}\d].*\p{L}""")]
    private static partial Regex Beginning();

    // Initials, ordinals such as "3. Mai", short words with a capital such as "Mrs." and "Ste.", and the commonest others.
    [GeneratedRegex(
        """
        \b(\p{L}|\d{1,2}|[IVXLC]+|\p{Lu}\p{L}{1,2}|Prof|Capt|Lieut|Messrs|Mlle|Mmes|Sept|Corp|Bros
        |vs|etc|ca|cf|ch|pp|vol|no|feat|approx|bzw|usw|vgl|sog|ggf|geb|tzv|napr|např|resp|sv|св|ул|им|гг|см)\.\z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.RightToLeft)]
    private static partial Regex Abbreviation();

    [GeneratedRegex(@"(?<=^|[ (""])'(?=\p{Lu})")]
    private static partial Regex OpeningQuote();

    [GeneratedRegex(@"(?<=\S)'(?!\p{L})")]
    private static partial Regex ClosingQuote();
}
