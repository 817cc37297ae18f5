namespace Lada.Web.Jobs;

internal static class DownloadUrls
{
    public const string Queue = "/admin/downloads";
    public const string Sources = "/admin/sources";
    public const string Add = "/admin/add";

    public static string Download(string id) => $"{Queue}/{id}";

    public static string Source(string id) => $"{Sources}/{id}";
}
