using Lada.Web.Platform.Http;

namespace Lada.Web.Library.Playback;

/// <summary>The addresses that work for an item of any kind. Ids hold only characters that are safe in an address.</summary>
internal static class PlayUrls
{
    public const string Home = "/play";

    /// <summary>After the address of a page with a player, it starts that player.</summary>
    public const string Start = "#play";

    public static string Page(string item) => $"{Home}/{item}";

    /// <summary>Plays a list from its first item, in the request's order and with its filter.</summary>
    public static string List(string kind, string id, params (string Name, string? Value)[] parameters) =>
        Home + Query.QueryOf([("list", $"{kind}:{id}"), .. parameters]);

    public static string Marks(string item) => $"{Page(item)}/marks";

    public static string Save(string item) => $"/playlists/save/{item}";
}
