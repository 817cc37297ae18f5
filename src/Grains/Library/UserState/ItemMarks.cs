using Dapper;
using Npgsql;

namespace Lada.Grains.Library.UserState;

/// <summary>Carries everyone's state and the tags from one item to another, inside the caller's transaction.</summary>
internal static class ItemMarks
{
    /// <param name="since">Older marks are left out.</param>
    public static async Task CopyAsync(NpgsqlConnection database, string from, string to, DateTime since)
    {
        await UserStateStore.CombineAsync(database, from, to, (own, other) => own.MergedWith(other.Since(since)));
        await database.ExecuteAsync(
            """
            INSERT INTO item_tags SELECT @to, tag, tagged_at FROM item_tags WHERE item_id = @from AND tagged_at >= @since
            ON CONFLICT DO NOTHING
            """,
            new { from, to, since = DateTime.SpecifyKind(since, DateTimeKind.Utc) });
    }

    /// <summary>From now on the one item's id stands for the other. It keeps its own marks, in case that proves wrong.</summary>
    public static async Task MergeAsync(NpgsqlConnection database, string from, string into)
    {
        // The lock makes a tick that is being set come wholly before the copy, or else go to the other item.
        await database.ExecuteAsync(
            """
            SELECT FROM items WHERE id = @from FOR UPDATE;
            UPDATE items SET merged_into = @into WHERE id = @from OR merged_into = @from
            """,
            new { from, into });
        await CopyAsync(database, from, into, DateTime.UnixEpoch);
    }

    /// <summary>For a merge that has proved wrong. It removes the copies of the one item's marks that nobody has changed since.</summary>
    public static async Task TakeBackAsync(NpgsqlConnection database, string from, string into)
    {
        await database.ExecuteAsync(
            """
            DELETE FROM item_tags
            WHERE item_id = @into AND (tag, tagged_at) IN (SELECT tag, tagged_at FROM item_tags WHERE item_id = @from)
            """,
            new { from, into });
        await UserStateStore.CombineAsync(database, from, into, (own, copied) => own == copied ? ItemState.Untouched : own);
    }
}
