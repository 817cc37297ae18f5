using System.Text.RegularExpressions;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Library.Playback;

/// <summary>/setuplinks.php: the handlers for vlc:// links, and this browser's choice of how links open.</summary>
internal sealed partial class PlayersSection() : Section("Players", Home, "play-circle")
{
    public const string Home = "/setuplinks.php";
    public const string Files = "/setuplinks";

    public static readonly Playable Test = new("It works", $"{Files}/test") { File = $"{Files}/test.wav", Page = $"{Files}/test.wav" };

    public override void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("").RequireAuthorization(Policies.Viewer);
        group.MapMethods(Home, Verbs.Read, () => new Page(Title, new Library_Playback_SetupPage()) { HasForms = true });
        group.MapPost(Home, ChooseAsync);
        foreach (var name in new[] { "lada-vlc.sh", "lada-vlc.ps1" })
        {
            group.MapMethods($"{Files}/{name}", Verbs.Read, (HttpRequest request) => Handler(name, request.HttpContext));
        }

        group.MapMethods(Test.File!, Verbs.Read, () => Results.Bytes(Chime.Wav.Value, "audio/wav", enableRangeProcessing: true));
        group.MapMethods($"{Test.Address}.{PlaylistFiles.Extension}", Verbs.Read, (string extension, HttpContext http) =>
            PlaylistFiles.Answer(http, extension, Test.Title, [new PlayItem(Test.File!, Test.Title)]));
        group.MapMethods(WebSubtitles.Prefix + "/{**path}", Verbs.Read, (string? path, HttpContext http) =>
            WebSubtitles.ServeAsync(path ?? "", http));
    }

    private static async Task<IResult> ChooseAsync(HttpRequest request)
    {
        var way = (await request.FormAsync()).OneOf<PlayMethod>("way");
        // Browsers keep no cookie for longer.
        var kept = new CookieOptions { MaxAge = TimeSpan.FromDays(400), SameSite = SameSiteMode.Lax, HttpOnly = true };
        request.HttpContext.Response.Cookies.Append(PlayLinks.MethodCookie, way.ToString(), kept);
        return Results.Redirect($"{Home}#steps");
    }

    private static IResult Handler(string name, HttpContext http)
    {
        // It becomes part of a script, and a Host header may hold quotes.
        var origin = PlayLinks.For(http).Origin;
        if (!PlainOrigin().IsMatch(origin))
        {
            throw new BadHttpRequestException("This server's name has characters that a handler cannot hold. Set LADA_PUBLIC_URL.");
        }

        using var template = new StreamReader(typeof(PlayersSection).Assembly.GetManifestResourceStream($"handlers/{name}")!);
        var script = template.ReadToEnd().Replace("@ORIGIN@", origin.ToLowerInvariant(), StringComparison.Ordinal);
        return Results.File(System.Text.Encoding.ASCII.GetBytes(script), "text/plain", name);
    }

    [GeneratedRegex(@"^https?://[A-Za-z0-9._:\[\]-]+\z")]
    private static partial Regex PlainOrigin();
}
