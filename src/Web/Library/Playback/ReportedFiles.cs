namespace Lada.Web.Library.Playback;

internal static class ReportedFiles
{
    public static string Url(string fileUrl, string item) => $"{fileUrl}?item={item}";
}
