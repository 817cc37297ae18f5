using Lada.Grains.Library.Libraries;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Items;

/// <summary>Keeps the address of a series or an album working after all its files have gone to another one.</summary>
internal static class ParentMoves
{
    /// <summary>
    /// The parent itself while it has files, or else the one that they have gone to; null if the caller sees none.
    /// </summary>
    public static Task<string?> FollowAsync(Sql sql, string library, string parent)
    {
        var visibility = Visibility.Current;

        // Files can go back and forth, so the chain is cut off.
        return sql.FirstAsync<string>(
            $"""
            WITH RECURSIVE chain (parent, steps) AS (
                SELECT @parent::text COLLATE "C", 0
                UNION ALL
                SELECT moved_to, steps + 1 FROM chain JOIN parent_moves USING (parent)
                WHERE library = @library AND steps < 20
            )
            SELECT parent FROM chain WHERE EXISTS (
                SELECT FROM files
                WHERE library = @library AND files.parent = chain.parent AND {FileRow.IsListed}
                    AND {visibility.Condition("path")})
            ORDER BY steps LIMIT 1
            """,
            new { library, parent, visibility.Visible });
    }
}
