using Lada.Grains.Platform.Database;

namespace Lada.Grains.Jobs.Sources;

/// <summary>What the checks of sources have learned. A check's own notes are stored with its outcome.</summary>
internal sealed class SourceNotesStore(Sql sql)
{
    public async Task<SourceNotes?> GetAsync(string source)
    {
        var row = await sql.FirstAsync<Row>(
            "SELECT title, memory, settings, had_entries FROM source_notes WHERE source = @source", new { source });
        return row is null ? null : new SourceNotes(row.Title, row.Memory) { Settings = row.Settings, HadEntries = row.HadEntries };
    }

    public async Task<Dictionary<string, string>> TitlesAsync() =>
        (await sql.ListAsync<(string, string)>("SELECT source, title FROM source_notes WHERE title IS NOT NULL")).ToDictionary();

    /// <summary>Gives a source a title until a check has read its real one.</summary>
    public Task SuggestTitleAsync(string source, string title) => sql.ExecuteAsync(
        """
        INSERT INTO source_notes AS known (source, title) VALUES (@source, @title)
        ON CONFLICT (source) DO UPDATE SET title = coalesce(known.title, excluded.title)
        """,
        new { source, title });

    private sealed record Row(string? Title, string? Memory, string? Settings, bool HadEntries);
}
