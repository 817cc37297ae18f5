using Lada.Grains.Library.Artwork;
using Lada.Web.Library.Roots;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Library.Artwork;

internal static class PictureAnswer
{
    /// <summary>Sends the cached thumbnail that the address names with "v", or else makes it.</summary>
    /// <param name="find">Gives null if there is no such picture.</param>
    public static Task<IResult> ServeAsync(HttpContext http, string id, Func<Task<Thumbnail?>> find) =>
        ServeAsync(http, id, async cancel =>
        {
            if (await find() is not { } thumbnail)
            {
                return null;
            }

            await http.RequestServices.GetRequiredService<ThumbnailMaker>().EnsureAsync(thumbnail, cancel);
            return thumbnail.Source.Stamp;
        });

    /// <summary>The same for any picture of the cache.</summary>
    /// <param name="make">
    /// Gives the picture's stamp; null if there is no such picture. It is cancelled when the client leaves.
    /// </param>
    public static async Task<IResult> ServeAsync(
        HttpContext http, string id, Func<CancellationToken, Task<string?>> make)
    {
        var (cache, asked) = (http.RequestServices.GetRequiredService<PictureCache>(), http.Request.Text("v"));
        var (stamp, picture) = (asked, Open(asked));
        if (picture is null)
        {
            stamp = await Finding.FindAsync("picture", id, () => make(http.RequestAborted));
            picture = Open(stamp);
        }

        http.Response.Headers.CacheControl = picture is not null && stamp == asked ? $"private, {Assets.CacheForever}" : "no-cache";
        return picture ?? Results.Redirect(Assets.Url("no-picture.svg"));

        IResult? Open(string? name) => FileAnswer.TryOpen(cache.PathOf(name), "image/jpeg");
    }
}
