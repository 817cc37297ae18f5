namespace Lada.Grains.Platform.Text;

/// <summary>
/// Reads a CSV file of any size row by row. A damaged row costs only itself: CSV libraries take everything after an
/// unclosed quote for one field, where this gives the row up and goes on with the next line.
/// </summary>
internal sealed class CsvRows(TextReader text)
{
    private const int LinesBeforeHeader = 50;
    private const int LongestLine = 100_000;
    private const int MostLinesInARow = 200;
    private const string Separators = ",;\t|";

    private readonly BoundedLines source = new(text, LongestLine);
    private readonly List<string> readAhead = [];
    private readonly List<Range> fields = [];
    private string row = "";
    private char separator;
    private int columns;
    private long linesRead;

    private enum Shape
    {
        Whole,
        OpenQuote,
        Damaged,
    }

    /// <summary>Where the current row begins, from 1.</summary>
    public long Line { get; private set; }

    /// <summary>False if its quotes do not pair, or it has more fields than the header.</summary>
    public bool IsWellFormed { get; private set; }

    public int Count => fields.Count;

    /// <summary>A field without its spaces and outer quotes. Doubled quotes inside it stay doubled.</summary>
    public ReadOnlySpan<char> this[int column] => row.AsSpan(fields[column]).Trim();

    /// <summary>Finds the first line that has all these names, which also tells the separator.</summary>
    /// <returns>The columns by name, in any case; null if no such line is near the top.</returns>
    public Dictionary<string, int>? FindHeader(params string[] required)
    {
        while (linesRead < LinesBeforeHeader && NextLine() is { } line)
        {
            foreach (var candidate in Separators)
            {
                (row, separator) = (line, candidate);
                var header = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
                columns = Split() == Shape.Whole ? Count : 0;
                for (var column = 0; column < columns; column++)
                {
                    header.TryAdd(string.Concat(this[column].ToString().Where(char.IsLetterOrDigit)), column);
                }

                if (required.All(header.ContainsKey))
                {
                    return header;
                }
            }
        }

        return null;
    }

    /// <summary>Moves to the next row that is not empty.</summary>
    public bool MoveNext()
    {
        while (NextLine() is { } line)
        {
            (row, Line) = (line, linesRead);
            var shape = Split();
            IsWellFormed = shape == Shape.OpenQuote ? TryJoinFollowingLines() : shape == Shape.Whole && IsEmptyFrom(columns);
            if (!IsWellFormed || !IsEmptyFrom(0))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsEmptyFrom(int column)
    {
        while (column < Count && this[column].IsEmpty)
        {
            column++;
        }

        return column >= Count;
    }

    private bool TryJoinFollowingLines()
    {
        List<string> lines = [row];
        var shape = Shape.OpenQuote;
        while (shape == Shape.OpenQuote && lines.Count < MostLinesInARow && NextLine() is { } line)
        {
            lines.Add(line);
            if (line.Replace("\"\"", "", StringComparison.Ordinal).Contains('"', StringComparison.Ordinal))
            {
                row = string.Join('\n', lines);
                shape = Split();
            }
        }

        if (shape == Shape.Whole && Count >= columns && IsEmptyFrom(columns))
        {
            return true;
        }

        readAhead.InsertRange(0, lines[1..]);
        linesRead -= lines.Count - 1;
        return false;
    }

    private string? NextLine()
    {
        linesRead++;
        if (readAhead is not [var line, ..])
        {
            return source.Read();
        }

        readAhead.RemoveAt(0);
        return line;
    }

    private Shape Split()
    {
        fields.Clear();
        for (var start = 0; ;)
        {
            var quote = SkipSpaces(start);
            int end;
            if (quote < row.Length && row[quote] == '"')
            {
                if (ClosingQuote(quote) is not (>= 0 and var closing))
                {
                    return Shape.OpenQuote;
                }

                fields.Add((quote + 1)..closing);
                end = SkipSpaces(closing + 1);
            }
            else
            {
                end = row.IndexOf(separator, start) is >= 0 and var next ? next : row.Length;
                fields.Add(start..end);
            }

            if (end == row.Length || row[end] != separator)
            {
                return end == row.Length ? Shape.Whole : Shape.Damaged;
            }

            start = end + 1;
        }
    }

    private int ClosingQuote(int opening)
    {
        var quote = row.IndexOf('"', opening + 1);
        while (quote >= 0 && quote + 1 < row.Length && row[quote + 1] == '"')
        {
            quote = row.IndexOf('"', quote + 2);
        }

        return quote;
    }

    private int SkipSpaces(int position)
    {
        while (position < row.Length && row[position] == ' ')
        {
            position++;
        }

        return position;
    }
}
