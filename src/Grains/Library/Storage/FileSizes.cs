namespace Lada.Grains.Library.Storage;

/// <summary>SQL for the space that the rows of the table files take.</summary>
internal static class FileSizes
{
    // Few files have further pieces, so the JSON of the others is not parsed.
    private const string OfPieces =
        """
        CASE WHEN strpos(contents, '"pieces":[{') = 0 THEN 0
        ELSE (SELECT sum((piece ->> 'size')::bigint)::bigint FROM json_array_elements(contents::json -> 'pieces') AS piece) END
        """;

    /// <summary>
    /// A query for the item_id and the bytes of each present file that meets the condition. A cue sheet gives one path several rows,
    /// and it is counted once.
    /// </summary>
    public static string Where(string condition) =>
        $"SELECT DISTINCT ON (path) item_id, size + {OfPieces} AS bytes FROM files WHERE state = 'present' AND {condition}";
}
