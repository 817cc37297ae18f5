using Lada.Grains.Library.Playback;
using Lada.Web;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Access;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Tests.Library.Playback;

/// <summary>What Lada concludes from a request's headers.</summary>
[Fast]
public class RequestTests
{
    private const string Browser = "User-Agent: Mozilla/5.0";
    private const string Android = "User-Agent: Mozilla/5.0 (Linux; Android 15)";
    private const string Iphone = "User-Agent: Mozilla/5.0 (iPhone; CPU iPhone OS 18_0)";

    [Theory]
    [InlineData(false, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: no-cors", "Sec-Fetch-Dest: image")]
    [InlineData(false, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: no-cors", "Sec-Fetch-Dest: video")]
    [InlineData(false, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: navigate", "Sec-Fetch-Dest: iframe")]
    [InlineData(false, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: cors")]
    [InlineData(false, Browser, "Accept: image/avif,image/webp,*/*")]
    [InlineData(false, Browser, "Accept: */*", "Referer: http://elsewhere.example/")]
    [InlineData(true, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: navigate", "Sec-Fetch-Dest: document")]
    [InlineData(true, "Sec-Fetch-Site: same-origin", "Sec-Fetch-Mode: no-cors", "Sec-Fetch-Dest: video")]
    [InlineData(true, Browser, "Accept: text/html", "Referer: http://elsewhere.example/")]
    [InlineData(true, Browser, "Accept: */*", "Referer: http://lada:8080/videos")]
    [InlineData(true, "User-Agent: VLC/3.0", "Accept: */*")]
    public void Only_a_link_or_a_player_counts_as_playing_and_not_a_part_of_another_sites_page(bool counts, params string[] headers) =>
        Assert.Equal(counts ? Visit.Play : Visit.Look, Request("http", headers).Request.Visit());

    [Theory]
    [InlineData("http", "vlc://lada:8080/a.mkv?title=A", Browser)]
    [InlineData("http", "intent://lada:8080/a.mkv#Intent;scheme=http;package=org.videolan.vlc;type=video/*;end", Android)]
    [InlineData("http", "intent://lada:8080/a.mkv#Intent;scheme=http;package=org.videolan.vlc;type=video/*;end",
        Android, "Cookie: lada-links=Vlc")]
    [InlineData("http", "/a.m3u", Android, "Cookie: lada-links=M3u")]
    [InlineData("http", "vlc-x-callback://x-callback-url/stream?url=http%3A%2F%2Flada%3A8080%2Fa.mkv", Iphone)]
    [InlineData("https", "vlc-x-callback://x-callback-url/stream?url=https%3A%2F%2Flada%3A8080%2Fa.mkv", Iphone)]
    public void A_link_to_vlc_has_the_form_that_the_device_can_open(string scheme, string link, params string[] headers) =>
        Assert.Equal(link, PlayLinks.For(Request(scheme, headers)).Open(new Playable("A", "/a") { File = "/a.mkv" }));

    private static DefaultHttpContext Request(string scheme, string[] headers)
    {
        var options = new WebOptions(IsPrivate: false, PublicUrl: null, "", IsPasswordFixed: false, "", new HostNames([], [], false))
        {
            PrefersVlc = true,
        };
        var http = new DefaultHttpContext { RequestServices = new ServiceCollection().AddSingleton(options).BuildServiceProvider() };
        http.Request.Method = "GET";
        http.Request.Scheme = scheme;
        http.Request.Host = new HostString("lada:8080");
        foreach (var header in headers.Select(line => line.Split(": ", 2)))
        {
            http.Request.Headers[header[0]] = header[1];
        }

        return http;
    }
}
