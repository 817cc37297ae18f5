using static Lada.Grains.Jobs.Queue.JobSql;

namespace Lada.Grains.Jobs.Queue;

/// <summary>
/// Statements for downloads that several sources want. One of them owns the download, and the others are listed beside it.
/// When the owner pauses or leaves, the next one takes over, so the download goes on while any active source wants it.
/// </summary>
internal static class SharedDownloads
{
    /// <summary>The condition of the index of shared downloads that have not arrived.</summary>
    public const string IsShared = $"other_sources <> '{{}}' AND {IsOutstanding}";

    /// <summary>Moves each download whose owner is paused to an active source. The paused one still wants it.</summary>
    public static readonly string MoveToActiveSources = HandOver("is_held AND other NOT IN (TABLE paused_sources)", "|| d.source");

    /// <summary>Ends the wish of @source for the downloads that meet a condition. Those that only it wants stay with it.</summary>
    public static string Leave(string condition) =>
        $"""
        UPDATE downloads SET other_sources = array_remove(other_sources, @source)
        WHERE {IsShared} AND @source = ANY(other_sources) AND {condition};
        {HandOver($"source = @source AND {condition}", formerOwner: "")}
        """;

    // An active source inherits before a paused one. Its latest sync then waits for the download.
    private static string HandOver(string condition, string formerOwner) =>
        $"""
        UPDATE downloads d
        SET source = heir.source, is_held = heir.is_paused, other_sources = array_remove(d.other_sources, heir.source) {formerOwner},
            task = (
                SELECT id FROM downloads WHERE source = heir.source AND {IsOwnTask} AND d.task IS NOT NULL ORDER BY number DESC LIMIT 1)
        FROM (
            SELECT DISTINCT ON (id) id, other AS source, other IN (TABLE paused_sources) AS is_paused
            FROM downloads, unnest(other_sources) AS other
            WHERE {IsShared} AND {condition}
            ORDER BY id, is_paused
        ) heir
        WHERE d.id = heir.id
        """;
}
