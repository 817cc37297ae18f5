using Lada.Web.Jobs;
using Lada.Web.Platform.Http;

namespace Lada.Web.Admin.Keeping;

internal static class KeepingUrls
{
    public const string Checksums = "/admin/checksums";
    public const string Duplicates = "/admin/duplicates";
    public const string Trash = "/admin/trash";
    public const string Delete = "/admin/delete";
    public const string Manifest = "/api/verify/manifest";

    public static string DeleteItem(string item) => Delete + Query.QueryOf(("item", item));

    /// <param name="library">The name of a scanner, such as "youtube".</param>
    public static string DeleteAmong(string library, string parent) =>
        $"{Delete}?library={Uri.EscapeDataString(library)}&parent={Uri.EscapeDataString(parent)}";

    /// <summary>The same for the channel, series or album that an item is in.</summary>
    public static string DeleteBeside(string item) => Delete + Query.QueryOf(("beside", item));

    public static string Retention(string source) => $"{DownloadUrls.Source(source)}/retention";
}
