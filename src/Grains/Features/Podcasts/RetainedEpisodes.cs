using Lada.Grains.Features.Podcasts.Fetching;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Retention;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Podcasts;

/// <summary>Lets a podcast have a retention rule. An episode's date is the one that its feed gives.</summary>
internal sealed class RetainedEpisodes(Sql sql) : IRetainedKind
{
    public string SourceKind => PodcastSource.Kind;

    public async Task<Dictionary<string, DateTime>> ListDatesAsync(List<string> items)
    {
        // A file that was replaced or repaired can have another row than the one that its entry names.
        var rows = await sql.ListAsync<(string Item, string Entry)>(
            """
            SELECT DISTINCT ON (f.item_id) f.item_id, e.entry
            FROM files f
                JOIN entry_files link ON link.file = f.id
                JOIN podcast_entries e ON (e.folder, e.id) = (f.parent, link.entry)
            WHERE f.item_id = ANY(@items)
            """,
            new { items });
        return rows.ToDictionary(row => row.Item, row => Sql.FromJson<Entry>(row.Entry).Date.UtcDateTime);
    }
}
