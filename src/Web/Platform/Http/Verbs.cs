namespace Lada.Web.Platform.Http;

internal static class Verbs
{
    /// <summary>Players and link checkers ask with HEAD before they GET.</summary>
    public static readonly string[] Read = [HttpMethods.Get, HttpMethods.Head];

    public static readonly string[] SetOrClear = [HttpMethods.Put, HttpMethods.Delete];
}
