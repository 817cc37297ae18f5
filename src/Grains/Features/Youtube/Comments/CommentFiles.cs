using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Youtube.Comments;

/// <summary>A file that holds comments. The property names are the stored format.</summary>
/// <param name="Stamp">Changes when the file does.</param>
internal sealed record CommentFile(string Path, long Stamp)
{
    public static CommentFile Of(ScanItem item, FolderEntry file) => new(item.PathOf(file), Stamps.Of([file]));
}

/// <summary>What a scan notes in the reading of each of a video's files, if comments lie beside it. Stored as JSON.</summary>
internal sealed record CommentFiles(List<CommentFile> Comments)
{
    /// <summary>For SQL: true for a row of the table files that has such a note.</summary>
    public const string AreNoted = "reading <> '{}'";

    /// <summary>What follows a video's stem in the name of the file that Lada writes.</summary>
    public const string Ending = ".comments.json";

    public static bool IsLadasName(string name) => name.EndsWith(Ending, StringComparison.Ordinal);

    /// <summary>Null if there is none. No file is read for this.</summary>
    /// <param name="infoJson">The item's info.json, if that has comments.</param>
    public static CommentFiles? Of(ScanItem item, FolderEntry? infoJson)
    {
        var files = item.Files.FindAll(file => IsLadasName(file.Name) || file == infoJson);
        if (files.Count == 0)
        {
            return null;
        }

        // Lada's own file comes first, as it is the newer one.
        var ordered = files.OrderBy(file => file == infoJson);
        return new CommentFiles([.. ordered.Select(file => CommentFile.Of(item, file))]);
    }
}
