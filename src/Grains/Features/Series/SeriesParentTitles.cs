using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Library.Storage;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Series;

/// <summary>The titles of series and of courses.</summary>
internal sealed class SeriesParentTitles(Sql sql) : IParentTitles
{
    public IReadOnlyList<string> Libraries => [SeriesScanner.Shelf, SeriesTitle.Courses];

    public async Task<Dictionary<string, string>> FindAsync(string[] parents)
    {
        var titles = await sql.ListAsync<(string, string)>(
            """
            SELECT s.id, coalesce(c.title, s.title) FROM series s LEFT JOIN corrections c ON c.work = s.shelf || ':' || s.id
            WHERE s.id = ANY(@parents)
            """,
            new { parents });
        return titles.ToDictionary();
    }
}
