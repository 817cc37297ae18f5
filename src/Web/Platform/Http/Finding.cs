using Lada.Grains.Platform.Text;

namespace Lada.Web.Platform.Http;

internal static class Finding
{
    /// <summary>Asks for what an address names. If there is no such thing, the request ends with 404.</summary>
    public static async Task<T> FindAsync<T>(string noun, string id, Func<Task<T?>> ask)
        where T : class => (Ids.IsPossible(id) ? await ask() : null) ?? throw NoSuch(noun);

    public static BadHttpRequestException NoSuch(string noun) => new(
        $"The archive has no {noun} with this id. If it is new, it appears after the next scan.", StatusCodes.Status404NotFound);
}
