using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.UserState;

/// <summary>Changes the tags, which all accounts share. A tag exists for as long as an item has it, and its case does not matter.</summary>
[Alias("tags")]
internal interface ITagsGrain : IGrainWithStringKey
{
    public const int LongestTag = 60;

    /// <summary>Items that are not named keep what they have, so two people can edit one tag at once.</summary>
    [Alias("change"), Repeatable]
    Task ChangeAsync(string tag, List<string> added, List<string> removed);

    /// <summary>It keeps all its items. Nothing happens if there is no such tag.</summary>
    /// <returns>False if another tag has the new name.</returns>
    [Alias("rename"), Repeatable]
    Task<bool> RenameAsync(string tag, string newName);
}

/// <summary>There is one, so that two changes never make two spellings of a tag.</summary>
[GrainType("tags")]
internal sealed class TagsGrain(Sql sql) : Grain, ITagsGrain
{
    public async Task ChangeAsync(string tag, List<string> added, List<string> removed)
    {
        // A page that was open during a scan may name an item that has been merged into another since.
        await sql.ExecuteAsync(
            """
            DELETE FROM item_tags
            WHERE tag = @tag AND item_id IN (SELECT coalesce(merged_into, id) FROM items WHERE id = ANY(@removed));
            INSERT INTO item_tags SELECT coalesce(merged_into, id), @tag, now() FROM items WHERE id = ANY(@added)
            ON CONFLICT DO NOTHING
            """,
            new { tag = await FindSpellingAsync(tag) ?? tag, added, removed });
    }

    public async Task<bool> RenameAsync(string tag, string newName)
    {
        if (await FindSpellingAsync(tag) is not { } oldName)
        {
            return true;
        }

        if (await FindSpellingAsync(newName) is { } taken && taken != oldName)
        {
            return false;
        }

        // Only an item that has been merged into another can still have the new name.
        await sql.ExecuteAsync(
            """
            DELETE FROM item_tags WHERE tag = @newName AND tag <> @oldName;
            UPDATE item_tags SET tag = @newName WHERE tag = @oldName
            """,
            new { oldName, newName });
        return true;
    }

    // The database's idea of case depends on its locale, so the tags are compared here.
    private async Task<string?> FindSpellingAsync(string tag)
    {
        var tags = await sql.ListAsync<string>(
            "SELECT DISTINCT tag FROM item_tags JOIN items ON items.id = item_id WHERE merged_into IS NULL");
        return tags.Find(known => known.Equals(tag, StringComparison.OrdinalIgnoreCase));
    }
}
