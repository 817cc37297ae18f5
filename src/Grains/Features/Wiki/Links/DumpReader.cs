using System.Globalization;

namespace Lada.Grains.Features.Wiki.Links;

/// <summary>Streams the rows of one table as mysqldump writes it. Every fault is an <see cref="InvalidDataException"/>.</summary>
internal sealed class DumpReader
{
    private const int MostColumns = 100;

    private static readonly string[] Preamble = ["DROP", "SET", "LOCK", "UNLOCK", "ALTER", "USE", "START", "BEGIN", "COMMIT"];
    private static readonly string[] NoColumns = ["PRIMARY", "UNIQUE", "KEY", "INDEX", "FULLTEXT", "CONSTRAINT"];

    private readonly SqlScanner scanner;
    private readonly List<string> columns = [];
    private readonly int[] ends = new int[MostColumns + 1];
    private bool hasHeader;
    private bool isInInsert;

    /// <summary>Reads up to the end of CREATE TABLE.</summary>
    public DumpReader(Stream stream)
    {
        scanner = new SqlScanner(stream) { OnComment = Note };
        if (NextStatement() != "CREATE" || !Is(scanner.Word(), "TABLE"))
        {
            throw new InvalidDataException(hasHeader && scanner.Peek() == SqlScanner.End
                ? "it is cut short, before its table"
                : "it is no SQL dump, as it does not begin with CREATE TABLE");
        }

        Table = LastWord();
        Expect('(');
        do
        {
            var isQuoted = scanner.Peek() == '`';
            if (scanner.Word() is var name && (isQuoted || !NoColumns.Contains(name, StringComparer.OrdinalIgnoreCase)))
            {
                columns.Add(columns.Count < MostColumns ? name : throw new InvalidDataException($"it has over {MostColumns} columns"));
            }
        }
        while (scanner.SkipPast(",)") == ',');
        scanner.SkipPast(";");
    }

    public string Table { get; }

    public long Rows { get; private set; }

    /// <summary>Whether it has ended with mysqldump's own last line.</summary>
    public bool HasFooter { get; private set; }

    /// <summary>A value of the current row.</summary>
    public ReadOnlySpan<byte> this[int column] => scanner.Kept[ends[column]..ends[column + 1]];

    /// <summary>By name, because MediaWiki has added and dropped columns over the years.</summary>
    public int Column(string name) => FindColumn(name) ?? throw new InvalidDataException($"its table has no column {name}");

    public int? FindColumn(string name) => columns.FindIndex(column => Is(column, name)) is >= 0 and var index ? index : null;

    public int Number(int column) => int.TryParse(this[column], CultureInfo.InvariantCulture, out var number)
        ? number
        : throw new InvalidDataException($"{columns[column]} is no number in row {Rows:N0}");

    /// <returns>False at the end of a whole dump.</returns>
    public bool NextRow()
    {
        if (isInInsert && !scanner.TryTake(','))
        {
            Expect(';');
            isInInsert = false;
        }

        if (!isInInsert && !(isInInsert = NextInsert()))
        {
            // A cut between two statements leaves nothing else to see.
            return hasHeader && !HasFooter
                ? throw new InvalidDataException("it is cut short: its last line, \"Dump completed\", is missing")
                : false;
        }

        scanner.Forget();
        for (var column = 0; column < columns.Count; column++)
        {
            Expect(column == 0 ? '(' : ',');
            ends[column + 1] = scanner.KeepValue() ? scanner.Kept.Length : throw Unexpected("a value");
        }

        Expect(')');
        Rows++;
        return true;
    }

    private static bool Is(string word, string expected) => word.Equals(expected, StringComparison.OrdinalIgnoreCase);

    private void Note(string comment)
    {
        hasHeader |= comment.StartsWith("-- MariaDB dump", StringComparison.Ordinal)
            || comment.StartsWith("-- MySQL dump", StringComparison.Ordinal);
        HasFooter |= comment.StartsWith("-- Dump completed", StringComparison.Ordinal);
    }

    /// <returns>Its first word, which is taken; null at the end.</returns>
    private string? NextStatement()
    {
        while (scanner.Peek() != SqlScanner.End)
        {
            if (!scanner.TryTake(';'))
            {
                var word = scanner.Word().ToUpperInvariant();
                if (!Preamble.Contains(word))
                {
                    return word;
                }

                scanner.SkipPast(";");
            }
        }

        return null;
    }

    private bool NextInsert()
    {
        if (NextStatement() is not { } statement)
        {
            return false;
        }

        if (statement is not ("INSERT" or "REPLACE"))
        {
            throw statement == "CREATE" ? new InvalidDataException("it holds more than one table") : Unexpected("INSERT");
        }

        var word = LastWord();
        if (!Is(word, "VALUES") && scanner.TryTake('('))
        {
            // With --complete-insert, each statement names the columns again.
            foreach (var (index, column) in columns.Index())
            {
                if (!Is(scanner.Word(), column))
                {
                    throw Unexpected($"the column {column}");
                }

                Expect(index == columns.Count - 1 ? ')' : ',');
            }

            word = scanner.Word();
        }

        return Is(word, "VALUES") ? true : throw Unexpected("VALUES");
    }

    // Passes over IF NOT EXISTS, or over IGNORE INTO and the table's name.
    private string LastWord()
    {
        var last = "";
        while (!Is(last, "VALUES") && scanner.Word() is { Length: > 0 } word)
        {
            last = word;
        }

        return last;
    }

    private void Expect(char sign)
    {
        if (!scanner.TryTake(sign))
        {
            throw Unexpected($"\"{sign}\"");
        }
    }

    private InvalidDataException Unexpected(string expected) => scanner.Peek() == SqlScanner.End
        ? SqlScanner.CutShort()
        : new($"it is damaged or cut short after row {Rows:N0}: it has \"{scanner.Excerpt()}\" where {expected} belongs");
}
