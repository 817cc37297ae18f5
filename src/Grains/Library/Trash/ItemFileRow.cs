using Lada.Grains.Library.Items;
using Lada.Grains.Library.Upstream;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Trash;

/// <summary>A present file of an item that is to be deleted.</summary>
internal sealed record ItemFileRow
{
    // A scan no longer knows a download as Lada's once it has been cut short. Its checksum's row does.
    public static readonly string Select =
        $"""
        SELECT f.item_id, f.library, f.path, f.folder, f.scan_item, f.home, f.size, f.modified_ticks, f.contents, i.kind, i.parent,
            coalesce((SELECT title FROM corrections WHERE work = i.id), i.title) AS title,
            f.is_made_by_lada OR EXISTS (SELECT FROM checksums c WHERE c.path = f.path AND c.is_made_by_lada AND c.damage <> 0
                AND (c.found::json ->> 'modified_ticks')::bigint = f.modified_ticks) AS is_made_by_lada,
            {UpstreamSql.IsStillUpstream("i.id")} AS is_still_upstream, {UpstreamSql.IsOnlyHere("i.id")} AS is_only_here,
            ARRAY(SELECT item_id::text FROM files WHERE path = f.path AND state = 'present') AS items_of_path
        FROM unnest(@items) WITH ORDINALITY AS asked (id, place) JOIN items i USING (id)
            JOIN files f ON f.item_id = i.id AND f.state = 'present'
        ORDER BY asked.place, f.part, f.audio_only, f.copy_height > 0, f.size DESC, f.path
        """;

    public string ItemId { get; init; } = "";

    public string Library { get; init; } = "";

    public string Path { get; init; } = "";

    public string Folder { get; init; } = "";

    public string ScanItem { get; init; } = "";

    public string? Home { get; init; }

    public long Size { get; init; }

    public long ModifiedTicks { get; init; }

    public string Contents { get; init; } = "";

    public string Kind { get; init; } = "";

    public string Parent { get; init; } = "";

    public string Title { get; init; } = "";

    public bool IsMadeByLada { get; init; }

    public bool IsStillUpstream { get; init; }

    public bool IsOnlyHere { get; init; }

    /// <summary>More than its own for a file that a cue sheet divides.</summary>
    public string[] ItemsOfPath { get; init; } = [];

    public MediaContents ReadContents() => Sql.FromJson<MediaContents>(Contents);
}
