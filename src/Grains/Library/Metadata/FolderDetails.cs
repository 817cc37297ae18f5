using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Metadata;

/// <summary>
/// What a folder's own NFO files and pictures say about the videos in it and below it. Stored as JSON.
/// </summary>
internal sealed record FolderDetails
{
    /// <summary>That of its movie or series.</summary>
    public WorkMetadata? Work { get; init; }

    public WorkMetadata? Season { get; init; }

    /// <summary>By the season's number.</summary>
    public Dictionary<int, PictureFile> SeasonPosters { get; init; } = [];

    /// <summary>By folder. One with no details is left out.</summary>
    public static async Task<Dictionary<string, FolderDetails>> ReadAsync(Sql sql, IEnumerable<string> folders)
    {
        var rows = await sql.ListAsync<(string Folder, string Details)>(
            "SELECT folder, details FROM folder_details WHERE folder = ANY(@folders)",
            new { folders = folders.Distinct().ToArray() });
        return rows.ToDictionary(row => row.Folder, row => Sql.FromJson<FolderDetails>(row.Details));
    }
}
