using System.Text.RegularExpressions;
using Lada.Grains.Text;

namespace Lada.Grains.Lectures;

/// <param name="Number">Of its line, from 1.</param>
internal sealed record CourseLine(int Number, string? Directory, string Url);

/// <summary>
/// Reads urls.csv: a folder and an address on each line. The address is what tells the two apart, so any separator, either
/// order, a header, comments and further columns all do.
/// </summary>
internal static partial class CourseList
{
    public const string Path = $"{LectureScanner.Root}/urls.csv";

    /// <returns>The lines, and the numbers of those that are neither a course nor meant to be passed over.</returns>
    public static (List<CourseLine> Courses, List<int> Wrong) Read(string text)
    {
        var (courses, wrong) = (new List<CourseLine>(), new List<int>());
        foreach (var (i, written) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            var line = Unquote(written.Trim().Trim('\uFEFF', '\u001A').Trim());
            if (Blank().IsMatch(line))
            {
                continue;
            }

            if (ReadLine(line, i + 1) is { } course)
            {
                courses.Add(course);
            }
            else if (courses.Count > 0 || !Header().IsMatch(line))
            {
                wrong.Add(i + 1);
            }
        }

        return (courses, wrong);
    }

    // A spreadsheet that has taken the whole line for one cell quotes the whole line.
    private static string Unquote(string line) =>
        WholeLine().Match(line) is { Success: true } whole ? whole.Groups[1].Value.Replace("\"\"", "\"", StringComparison.Ordinal) : line;

    private static CourseLine? ReadLine(string line, int number)
    {
        if (Address().Match(line) is not { Success: true } start)
        {
            return null;
        }

        var (before, rest) = (line[..start.Index].TrimEnd(), line[start.Index..]);
        var quote = before is [.., ('"' or '\'' or '“' or '„') and var mark] ? mark : (char?)null;
        before = quote is null ? before : before[..^1].TrimEnd();
        var separator = before is [.., (';' or ',' or '|') and var last] ? last : before is [] && rest.IndexOfAny([';', ',', '|']) is >= 0 and var at ? rest[at] : '\t';
        var end = rest.AsSpan().IndexOfAny(quote is null ? [separator, '\t', ' ', '\u00A0'] : [quote.Value, '”', '“']) is >= 0 and var found ? found : rest.Length;
        var cells = before.Length > 0 && Cells(before, separator) is [_, ..] some ? some : Cells(rest[Math.Min(rest.Length, end + (quote is null ? 0 : 1))..], separator);
        return new CourseLine(number, cells.FirstOrDefault()?.Replace('\\', '/').Trim('/'), rest[..end].Trim());
    }

    private static List<string> Cells(string text, char separator) =>
    [
        .. Regex.Matches(text, $"""\s*["“„](?<quoted>(""|[^"“”])*)["“”]|(?<plain>[^\t{Regex.Escape($"{separator}")}]+)""")
            .Select(cell => cell.Groups["quoted"].Success ? cell.Groups["quoted"].Value.Replace("\"\"", "\"", StringComparison.Ordinal) : cell.Value)
            .Select(cell => Prose.Line(cell.Trim() is ['\'', .. var inner, '\''] ? inner : cell, int.MaxValue))
            .OfType<string>(),
    ];

    [GeneratedRegex("""^([\s;,|"]*\z|"?#|sep=)""", RegexOptions.IgnoreCase)]
    private static partial Regex Blank();

    [GeneratedRegex(@"\b(dir|directory|folder|ordner|course|name|urls?|links?|feeds?|rss)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Header();

    [GeneratedRegex("""^"((?:[^"]|"")*[;,\t](?:[^"]|"")*https?://(?:[^"]|"")*)"[\s;,]*\z""", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex WholeLine();

    [GeneratedRegex("""https?://|(?<=[;,|\t][\s"]*)([a-z0-9-]+\.){1,5}[a-z]{2,10}/""", RegexOptions.IgnoreCase)]
    private static partial Regex Address();
}
