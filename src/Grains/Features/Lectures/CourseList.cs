using System.Text.RegularExpressions;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Lectures;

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
        foreach (var (i, written) in text.Replace('\u00A0', ' ').ReplaceLineEndings("\n").Split('\n').Index())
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
            else if (courses is [] && Header().IsMatch(line))
            {
                // What stands above a header is a title.
                wrong.Clear();
            }
            else
            {
                wrong.Add(i + 1);
            }
        }

        return (courses, wrong);
    }

    /// <summary>True if a name, read as Windows-1252, looks like one in another alphabet's code page.</summary>
    public static bool IsGarbled(string? name) => Garbled().IsMatch(name ?? "");

    // A spreadsheet that has taken the whole line for one cell quotes the whole line.
    private static string Unquote(string line) =>
        WholeLine().Match(line) is { Success: true } whole ? Undouble(whole.Groups[1].Value) : line;

    private static string Undouble(string quoted) => quoted.Replace("\"\"", "\"", StringComparison.Ordinal);

    private static CourseLine? ReadLine(string line, int number)
    {
        if (Address().Match(line) is not { Success: true } start)
        {
            return null;
        }

        var (before, rest) = (line[..start.Index].TrimEnd(), line[start.Index..]);
        var quote = before is [.., ('"' or '\'' or '“' or '„') and var mark] ? mark : (char?)null;
        before = quote is null ? before : before[..^1].TrimEnd();

        // The separator next to the address; only that one counts, so "Logic, Sets" stays whole.
        var beside = before is [] ? rest.FirstOrDefault(IsSeparator) : before[^1];
        var separator = IsSeparator(beside) ? beside : '\t';
        var url = rest.Split(quote is null ? [separator, '\t', ' '] : [quote.Value, '”', '“'])[0];
        var after = rest[Math.Min(rest.Length, url.Length + (quote is null ? 0 : 1))..];
        var directory = FirstCell(before, separator) ?? FirstCell(after, separator);
        return new CourseLine(number, directory?.Replace('\\', '/').Trim('/'), url.Trim());
    }

    private static bool IsSeparator(char letter) => letter is ';' or ',' or '|';

    private static string? FirstCell(string cells, char separator)
    {
        var text = cells.TrimStart(separator, '\t', ' ');
        var cell = Quoted().Match(text) is { Success: true } quoted
            ? Undouble(quoted.Groups["cell"].Value)
            : text.Split(separator, '\t')[0];
        return Prose.Line(cell, int.MaxValue);
    }

    [GeneratedRegex("""^([\s;,|"]*\z|"?#|sep=|```)""", RegexOptions.IgnoreCase)]
    private static partial Regex Blank();

    [GeneratedRegex(@"\b(dir|directory|folder|ordner|course|name|urls?|links?|feeds?|rss)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Header();

    [GeneratedRegex(
        """^"((?:[^"]|"")*[;,\t](?:[^"]|"")*https?://(?:[^"]|"")*)"[\s;,]*\z""", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex WholeLine();

    [GeneratedRegex("""^(["“„](?<cell>(""|[^"“”])*)["“”]|'(?<cell>[^']*)'(?!\w))""")]
    private static partial Regex Quoted();

    [GeneratedRegex("""https?://|(?<=[;,|\t][\s"]{0,9})([a-z0-9-]+\.){1,5}[a-z]{2,10}/""", RegexOptions.IgnoreCase)]
    private static partial Regex Address();

    [GeneratedRegex(@"[^\0-\x7F]{4}|ƒ.ƒ")]
    private static partial Regex Garbled();
}
