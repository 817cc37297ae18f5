using Lada.Grains.Library.Roots;

namespace Lada.Web.Library.Roots;

internal static class DataUrls
{
    public const string Prefix = "/data";

    public static string File(string path) => $"{Prefix}/{ArchivePath.Escape(path)}";

    public static string Folder(string path) => path.Length == 0 ? $"{Prefix}/" : File(path) + "/";
}
