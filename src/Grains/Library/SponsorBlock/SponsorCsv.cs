using System.Buffers;
using System.Globalization;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.SponsorBlock;

/// <summary>Reads sponsorTimes.csv, with its columns in any order. Only the id and the two times must be there.</summary>
internal sealed class SponsorCsv
{
    private const double LatestSecond = 1e8;

    private static readonly SearchValues<char> NameCharacters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-");

    private readonly CsvRows rows;
    private readonly int id, start, end, votes, locked, category, action, service, duration, hidden, reputation, shadowHidden;
    private readonly int columnsNeeded;
    private bool isRowBad;

    /// <exception cref="InvalidDataException">It has no header.</exception>
    public SponsorCsv(TextReader text)
    {
        rows = new CsvRows(text);
        var header = rows.FindHeader("videoID", "startTime", "endTime")
            ?? throw new InvalidDataException("it has no header line with the columns videoID, startTime and endTime");
        (id, start, end, votes) = (Column("videoID"), Column("startTime"), Column("endTime"), Column("votes"));
        (locked, category, action, service) = (Column("locked"), Column("category"), Column("actionType"), Column("service"));
        (duration, reputation) = (Column("videoDuration"), Column("reputation"));
        (hidden, shadowHidden) = (Column("hidden"), Column("shadowHidden"));
        int[] used = [id, start, end, votes, locked, category, action, service, duration, hidden, reputation, shadowHidden];
        columnsNeeded = used.Max() + 1;

        int Column(string name) => header.GetValueOrDefault(name, -1);
    }

    public long BadRows { get; private set; }

    public long FirstBadLine { get; private set; }

    /// <summary>Sound rows that no video will skip: hidden, voted down, or for another action or site.</summary>
    public long UnusedRows { get; private set; }

    public IEnumerable<Segment> Read()
    {
        while (rows.MoveNext())
        {
            isRowBad = !rows.IsWellFormed || rows.Count < columnsNeeded;
            var segment = isRowBad ? null : ReadRow();
            if (isRowBad)
            {
                FirstBadLine = BadRows++ == 0 ? rows.Line : FirstBadLine;
            }
            else if (segment is null)
            {
                UnusedRows++;
            }
            else
            {
                yield return segment;
            }
        }
    }

    private Segment? ReadRow()
    {
        var (from, to, ballots) = (Number(start, orElse: double.NaN), Number(end, orElse: double.NaN), Number(votes));
        if (!IsAbsentOr(action, "skip") || !IsAbsentOr(service, "YouTube") || Flag(hidden) || Flag(shadowHidden) || ballots < -1)
        {
            return null;
        }

        isRowBad |= from < 0 || to <= from;
        var kind = Field(category).IsEmpty ? "sponsor" : Name(category).ToLowerInvariant();
        return new Segment(from, to, Number(duration), (float)(ballots + Number(reputation)), Flag(locked), Name(id), kind);
    }

    private ReadOnlySpan<char> Field(int column) => column < 0 ? "" : rows[column];

    private bool IsAbsentOr(int column, string expected) =>
        Field(column).IsEmpty || Field(column).Equals(expected, StringComparison.OrdinalIgnoreCase);

    private string Name(int column)
    {
        var name = Field(column);
        isRowBad |= name.Length is 0 or > 64 || name.ContainsAnyExcept(NameCharacters);
        return name.ToString();
    }

    private bool Flag(int column) => Field(column) switch
    {
        "0" or "f" or "F" or "false" or "False" or "FALSE" => false,
        "1" or "t" or "T" or "true" or "True" or "TRUE" => true,
        _ => Number(column) != 0,
    };

    // A spreadsheet in much of Europe saves a decimal comma.
    private double Number(int column, double orElse = 0)
    {
        var text = Field(column);
        text = text.Contains(',') ? text.ToString().Replace(',', '.') : text;
        var number = text.IsEmpty ? orElse
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var parsed) ? parsed
            : double.NaN;
        isRowBad |= !(Math.Abs(number) <= LatestSecond);
        return number;
    }
}
