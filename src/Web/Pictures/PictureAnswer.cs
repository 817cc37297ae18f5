using Lada.Grains.Pictures;
using Lada.Web.Archive;
using Lada.Web.Shell;

namespace Lada.Web.Pictures;

internal static class PictureAnswer
{
    /// <summary>Sends the cached picture that the address names with "v", or else has it made.</summary>
    /// <param name="make">Gives the picture's stamp; null if there is no such picture.</param>
    public static async Task<IResult> ServeAsync(HttpContext http, string id, Func<Task<string?>> make)
    {
        var (cache, asked) = (http.RequestServices.GetRequiredService<PictureCache>(), http.Request.Text("v"));
        var (stamp, picture) = (asked, Open(asked));
        if (picture is null)
        {
            stamp = await Finding.FindAsync("picture", id, make);
            picture = Open(stamp);
        }

        http.Response.Headers.CacheControl = picture is not null && stamp == asked ? $"private, {Assets.CacheForever}" : "no-cache";
        return picture ?? Results.Redirect(Assets.Url("no-picture.svg"));

        IResult? Open(string? name) => FileAnswer.TryOpen(cache.PathOf(name), "image/jpeg");
    }
}
