using Dapper;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Library.Artwork;

/// <summary>The posters that admins upload and that TMDB gives. They lie in the database, where every silo has them.</summary>
internal static class StoredPictures
{
    /// <summary>No page shows a picture larger than this.</summary>
    public const int LongestSide = 1920;

    /// <summary>It begins their paths. No archive path begins with a slash.</summary>
    public const string Prefix = "/stored/";

    /// <summary>Each work has pictures of its own, so that removing one takes none from another.</summary>
    public static string IdOf(string work, string origin) => Digest.Of($"{work} {origin}");

    /// <summary>Its path is one that only <see cref="ThumbnailMaker"/> can read.</summary>
    public static PictureFile? FileOf(string? id) => id is null ? null : new PictureFile(Prefix + id, id);

    public static bool IsStored(string path) => path.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>Null if it has been removed.</summary>
    public static Task<byte[]?> ReadAsync(Sql sql, string path) =>
        sql.FirstAsync<byte[]>("SELECT content FROM stored_pictures WHERE id = @id", new { id = path[Prefix.Length..] });

    public static Task AddAsync(NpgsqlConnection database, string id, byte[] content) =>
        database.ExecuteAsync("INSERT INTO stored_pictures VALUES (@id, @content) ON CONFLICT DO NOTHING", new { id, content });

    /// <summary>Removes those of these pictures that nothing names any longer.</summary>
    public static Task DropUnusedAsync(NpgsqlConnection database, IEnumerable<string?> ids) => database.ExecuteAsync(
        """
        DELETE FROM stored_pictures WHERE id = ANY(@ids)
            AND NOT EXISTS (SELECT FROM corrections WHERE poster = id)
            AND NOT EXISTS (SELECT FROM fetched_facts WHERE id IN (poster, backdrop))
        """,
        new { ids = ids.OfType<string>().ToArray() });
}
