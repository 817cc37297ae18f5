using System.Buffers.Text;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Web.Library.Items;

/// <summary>
/// Lets the player take a file that belongs to no library. Such a file stands in as an item whose id spells its path, and for
/// which nothing is remembered.
/// </summary>
internal static class LooseFiles
{
    public const string Kind = "file";

    // No id of an item begins with it.
    private const string Prefix = "~";

    public static string IdOf(string path) => Prefix + Base64Url.EncodeToString(FileNames.ToStreamBytes(path));

    /// <summary>Null if the id is of another form. Whether the file exists and may be served is asked when it is opened.</summary>
    public static ItemView? Describe(string id)
    {
        if (!id.StartsWith(Prefix, StringComparison.Ordinal) || !Base64Url.IsValid(id.AsSpan(Prefix.Length)))
        {
            return null;
        }

        var path = FileNames.FromBytes(Base64Url.DecodeFromChars(id.AsSpan(Prefix.Length)));
        if (!MediaTypes.IsPlayable(path))
        {
            return null;
        }

        var item = new Item(id, Kind, "", FileNames.Display(Path.GetFileNameWithoutExtension(path)), Duration: 0, Missing: false);
        return new ItemView(item, [new ItemFile(path, Size: 0, Missing: false, [], []) { Id = Kind }], []);
    }
}
