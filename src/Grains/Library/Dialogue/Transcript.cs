using System.Buffers;
using System.Globalization;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Dialogue;

/// <summary>
/// What a subtitle file says, and when. A scan holds many until it stores them, so the texts are UTF-8 in one piece.
/// </summary>
/// <param name="Lines">With a line break between them.</param>
/// <param name="Words">One line for each of the lines, as <see cref="SearchWords"/> splits it.</param>
internal sealed partial record Transcript(string Language, float[] Starts, byte[] Lines, byte[] Words)
{
    public const int LargestFile = 16 << 20;

    /// <summary>For the memory budget: the file, its text, and the transcript while it grows.</summary>
    public const int MemoryPerByte = 8;

    // With its markup. Far less is kept of a line.
    private const int LongestRow = 20_000;
    private const int LinesPerPlace = 3;

    public long Size => (Starts.Length * sizeof(float)) + Lines.Length + Words.Length;

    /// <summary>Reads WebVTT and SubRip. Null if nothing is said.</summary>
    public static Transcript? Parse(string language, ReadOnlySpan<byte> file)
    {
        var starts = new List<float>();
        var lines = new ArrayBufferWriter<byte>();
        var words = new ArrayBufferWriter<byte>();
        float? cueStart = null;
        string? lastLine = null;
        string? lineBeforeLast = null;
        foreach (var row in RowsOf(SubtitleText.Decode(file, language)))
        {
            if (StartOf(row.Text) is { } start)
            {
                cueStart = start;
            }
            else if (row.Text.StartsWith("NOTE", StringComparison.Ordinal) && row.Previous == "")
            {
                cueStart = null;
            }
            else if (cueStart is not null && !IsCueName(row) && Plain(row.Text) is { } line
                && line != lastLine && line != lineBeforeLast)
            {
                // Automatic captions roll: each cue repeats the line before it.
                lineBeforeLast = lastLine;
                lastLine = line;
                starts.Add(cueStart.Value);
                AppendLine(lines, line);
                AppendLine(words, SearchWords.Of(line));
            }
        }

        return starts.Count == 0
            ? null
            : new Transcript(
                language, [.. starts], lines.WrittenSpan[..^1].ToArray(), words.WrittenSpan[..^1].ToArray());
    }

    /// <summary>The shortest runs of a few lines that have every term, in order and apart from one another.</summary>
    public static IEnumerable<(int First, int Last)> PlacesIn(string words, Term[] terms)
    {
        // The latest lines that belong to no place yet.
        var recent = new List<ReadOnlyMemory<char>>();
        foreach (var (last, line) in TextLines.Of(words.AsMemory()).Index())
        {
            recent.Add(line);
            if (recent.Count > LinesPerPlace)
            {
                recent.RemoveAt(0);
            }

            if (!Array.Exists(terms, term => line.Span.Contains(term.Word, StringComparison.Ordinal)))
            {
                continue;
            }

            for (var length = 1; length <= recent.Count; length++)
            {
                if (SearchWords.Match(string.Concat(recent[^length..]), terms))
                {
                    yield return (last - length + 1, last);
                    recent.Clear();
                }
            }
        }
    }

    /// <summary>The words of each line.</summary>
    public IEnumerable<string> WordsByLine()
    {
        using var text = new StreamReader(new MemoryStream(Words));
        while (text.ReadLine() is { } line)
        {
            yield return line;
        }
    }

    private static void AppendLine(ArrayBufferWriter<byte> text, string line)
    {
        Encoding.UTF8.GetBytes(line, text);
        text.Write("\n"u8);
    }

    // The rows that are not empty.
    private static IEnumerable<Row> RowsOf(string text)
    {
        Row? waiting = null;
        string? previous = null;
        foreach (var line in TextLines.Of(text.AsMemory()))
        {
            var row = line[..Math.Min(line.Length, LongestRow)].ToString();
            if (row.Length > 0)
            {
                if (waiting is not null)
                {
                    yield return waiting with { Next = row, TouchesNext = previous != "" };
                }

                waiting = new Row(row, previous);
            }

            previous = row;
        }

        if (waiting is not null)
        {
            yield return waiting;
        }
    }

    // It stands right above the times: SubRip's number, or any name after an empty line.
    private static bool IsCueName(Row row)
    {
        if (row.Next is null || StartOf(row.Next) is null)
        {
            return false;
        }

        return int.TryParse(row.Text, CultureInfo.InvariantCulture, out _)
            ? row.TouchesNext || string.IsNullOrWhiteSpace(row.Previous)
            : row.TouchesNext && row.Previous == "";
    }

    private static string? Plain(string row) => Prose.Line(WebUtility.HtmlDecode(Markup().Replace(row, "")).Replace('\u00A0', ' '));

    private static float? StartOf(string row)
    {
        if (!row.Contains("-->", StringComparison.Ordinal) || Times().Match(row) is not { Success: true } times)
        {
            return null;
        }

        return (Part("h") * 3600)
            + (Part("m") * 60)
            + Part("s")
            + float.Parse($"0.{times.Groups["ms"].Value}0", CultureInfo.InvariantCulture);

        int Part(string name) => int.Parse("0" + times.Groups[name].Value, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(
        @"^\s*((?<h>[0-9]{1,3}):)?(?<m>[0-9]{1,2}):(?<s>[0-9]{1,2})([,.:](?<ms>[0-9]{1,3}))?\s*-->",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Times();

    [GeneratedRegex(@"</?[A-Za-z0-9][^<>]*>|\{\\[^{}]*\}")]
    private static partial Regex Markup();

    /// <param name="Previous">The row right above it, if any.</param>
    /// <param name="Next">The next row that is not empty, if any.</param>
    /// <param name="TouchesNext">No empty row lies between the two.</param>
    private sealed record Row(string Text, string? Previous, string? Next = null, bool TouchesNext = false);
}
