using System.Text;
using Microsoft.AspNetCore.Http;
using SkiaSharp;

namespace Lada.Tests.Features.Apod;

/// <summary>Stands in for APOD. Any picture that it is asked for exists.</summary>
internal sealed class SkySite : LoopbackSite
{
    public string Url => $"{Address}/apod/";

    public static string Page(DateOnly day, string media = "", params DateOnly[] links) => FormattableString.Invariant(
        $"""
        <title>APOD: {day:yyyy MMMM d} - Day {day:O}</title><center><p>{day:yyyy MMMM d}<br>{media}</center><b>Day {day:O}</b>
        <p><b>Explanation:</b> See {string.Concat(links.Select(link => $"<a href=\"ap{link:yyMMdd}.html\">this</a> "))}
        <hr><a href="ap{day.AddDays(-1):yyMMdd}.html">&lt;</a>
        """);

    public void Publish(DateOnly day, string media = "", params DateOnly[] links) =>
        Serve($"/apod/ap{day:yyMMdd}.html", Encoding.UTF8.GetBytes(Page(day, media, links)));

    protected override Task OtherwiseAsync(HttpContext http) => Path.GetExtension(http.Request.Path.Value) is ".jpg" or ".png" or ".gif"
        ? File(TestArchive.Picture(320, 200, SKColors.Navy, SKEncodedImageFormat.Png))(http)
        : base.OtherwiseAsync(http);
}
