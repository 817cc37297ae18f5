using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Apod;

/// <param name="Files">The paths of those of its files that are in the archive.</param>
/// <param name="Linked">Those of the days that it links to that are.</param>
[GenerateSerializer, Immutable, Alias("apod-day-view")]
internal sealed record DayView(Day Day, DayCard? Before, DayCard? After, HashSet<string> Files, HashSet<DateOnly> Linked);

[Alias("apod")]
internal interface IApodGrain : IGrainWithStringKey
{
    /// <summary>Null if the day is not in the archive.</summary>
    [Alias("get")]
    Task<DayView?> GetAsync(DateOnly day);

    /// <summary>Those that have a day, the latest first.</summary>
    [Alias("years")]
    Task<List<int>> ListYearsAsync();

    /// <summary>The latest first.</summary>
    /// <param name="search">Words, or a date.</param>
    [Alias("list")]
    Task<Paged<DayCard>> ListAsync(string? search, int? year, Window window);
}

[GrainType("apod"), StatelessWorker]
internal sealed class ApodGrain(Sql sql, ArchiveFiles archive, TimeProvider time) : Grain, IApodGrain
{
    /// <summary>One row for each day.</summary>
    public const string Pages =
        """
        apod_pages page WHERE NOT EXISTS (
            SELECT FROM apod_pages other WHERE other.day = page.day AND (other.folder, other.item) < (page.folder, page.item))
        """;

    public async Task<DayView?> GetAsync(DateOnly day)
    {
        var (content, before, after) = await sql.FirstAsync<(string?, string?, string?)>(
            $"""
            SELECT (SELECT content FROM {Pages} AND day = @day::date),
                (SELECT card FROM {Pages} AND day < @day::date ORDER BY day DESC LIMIT 1),
                (SELECT card FROM {Pages} AND day > @day::date ORDER BY day LIMIT 1)
            """,
            new { day = day.Iso() });
        if (content is null)
        {
            return null;
        }

        var found = Sql.FromJson<Day>(content);
        var needs = found.Needs();
        var linked = await sql.ListAsync<string>(
            "SELECT to_char(day, 'YYYY-MM-DD') FROM apod_pages WHERE day = ANY (@days::date[])",
            new { days = needs.Links.Select(Days.Iso).ToArray() });
        return new DayView(
            found,
            before is null ? null : Sql.FromJson<DayCard>(before),
            after is null ? null : Sql.FromJson<DayCard>(after),
            [.. needs.Assets.Select(asset => asset.Path).Where(path => archive.Resolve(path) is { Status.IsFile: true })],
            [.. linked.Select(one => Days.Parse(one)!.Value)]);
    }

    public Task<List<int>> ListYearsAsync() =>
        sql.ListAsync<int>("SELECT DISTINCT extract(year FROM day)::integer FROM apod_pages ORDER BY 1 DESC");

    public async Task<Paged<DayCard>> ListAsync(string? search, int? year, Window window)
    {
        var dates = TypedDate.Read(search ?? "", Days.Today(time))?.Select(date => date.Pattern).ToArray();
        var query = search is null || dates is not null ? null : SearchWords.ToTsQuery(SearchWords.ToTerms(search));
        var wanted = Pages + (query is null ? "" : " AND words @@ @query::tsquery")
            + (dates is null ? "" : " AND to_char(day, 'YYYY-MM-DD') LIKE ANY (@dates)")
            + (year is null ? "" : " AND extract(year FROM day) = @year");
        return query is "" ? new Paged<DayCard>([], 0) : await sql.ReadAsync(
            $"SELECT card FROM {wanted} ORDER BY day DESC OFFSET @Offset LIMIT @Limit; SELECT count(*)::integer FROM {wanted}",
            new { query, dates, year, window.Offset, window.Limit },
            async results =>
                new Paged<DayCard>((await results.ListAsync<string>()).ConvertAll(CardOf), await results.ReadFirstAsync<int>()));
    }

    /// <summary>A stored card, with the stamp that its picture has on disk now.</summary>
    public static DayCard CardOf(string json, ArchiveFiles archive)
    {
        var card = Sql.FromJson<DayCard>(json);
        var file = new[] { card.Picture, card.Video }.OfType<string>().Select(archive.Locate).FirstOrDefault(one => one is not null);
        return file is null ? card : card with { Stamp = Digest.Of($"{file.RealPath} {file.Status.Size} {file.Status.Modified.Ticks}") };
    }

    private DayCard CardOf(string json) => CardOf(json, archive);
}
