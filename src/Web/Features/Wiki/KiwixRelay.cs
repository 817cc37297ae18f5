using System.Text;
using Lada.Grains.Features.Wiki.Kiwix;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using Microsoft.Net.Http.Headers;

namespace Lada.Web.Features.Wiki;

/// <summary>Adds Lada's script to Kiwix's pages, and keeps the scripts of the books away from the rest of Lada.</summary>
internal sealed class KiwixRelay(KiwixLibrary library) : Relay(KiwixClient.Root, KiwixClient.Root)
{
    private const int LongestHead = 1 << 18;
    private const string Inline = "data: blob: 'unsafe-inline' 'unsafe-eval'";

    // A book's scripts run in Lada's origin, because Kiwix's viewer reaches into its frame. So they may load, frame and post
    // to nothing else of Lada, and open no window: any other page would act for a signed-in admin. A browser obeys both
    // policies; together they mean "this host, below /kiwix/" whatever name the host has.
    private const string Confinement =
        $"default-src 'self' {Inline}; form-action 'self' javascript:; frame-ancestors 'self', "
        + $"default-src *:*/kiwix/ *:*/assets/ {Inline}; frame-src *:*/kiwix/ data: blob:; object-src *:*/kiwix/; "
        + "form-action *:*/kiwix/ javascript:";

    private const string NoWindows =
        "; sandbox allow-scripts allow-same-origin allow-forms allow-modals allow-downloads allow-top-navigation allow-pointer-lock";

    /// <summary>Gives a page of Lada's own the policies of a book's page, in place of its own.</summary>
    public static void ConfineLikeABook(HttpResponse response) => response.OnStarting(() =>
    {
        response.Headers.ContentSecurityPolicy = Confinement + NoWindows;
        return Task.CompletedTask;
    });

    public override async ValueTask TransformRequestAsync(
        HttpContext httpContext, HttpRequestMessage proxyRequest, string destinationPrefix, CancellationToken cancellationToken)
    {
        await base.TransformRequestAsync(httpContext, proxyRequest, destinationPrefix, cancellationToken);
        proxyRequest.Headers.Host = null;
        proxyRequest.Headers.AcceptEncoding.Clear();
        proxyRequest.Headers.AcceptEncoding.ParseAdd("identity");
    }

    public override async ValueTask<bool> TransformResponseAsync(
        HttpContext httpContext, HttpResponseMessage? proxyResponse, CancellationToken cancellationToken)
    {
        if (proxyResponse is not null
            && proxyResponse.Headers.NonValidated.TryGetValues(HeaderNames.Location, out var target))
        {
            proxyResponse.Headers.Remove(HeaderNames.Location);
            proxyResponse.Headers.TryAddWithoutValidation(HeaderNames.Location, WithBookEscaped(target.ToString()));
        }

        await base.TransformResponseAsync(httpContext, proxyResponse, cancellationToken);
        if (proxyResponse is null)
        {
            return false;
        }

        var (response, type) = (httpContext.Response, proxyResponse.Content.Headers.ContentType?.MediaType);
        if (response.Headers.Location is [{ } location, ..] && !StaysInKiwix(location))
        {
            // A browser checks only the host of a redirect against the policies.
            response.Clear();
            await new Failure(StatusCodes.Status502BadGateway, "This page of the book leads out of Kiwix.").ExecuteAsync(httpContext);
            return false;
        }

        // Chromium shows no PDF in a sandbox. A "not modified" must not change the policies that are stored with the page.
        if (response.StatusCode != StatusCodes.Status304NotModified)
        {
            response.Headers.ContentSecurityPolicy = type == "application/pdf" ? "frame-ancestors 'none'" : Confinement + NoWindows;
        }

        response.Headers.Remove(HeaderNames.AccessControlAllowOrigin);
        response.Headers.CacheControl = type != "text/html" && proxyResponse.Headers.CacheControl?.MaxAge > TimeSpan.Zero
            ? "private, max-age=3600"
            : "private, no-cache";
        if (type != "text/html" || response.StatusCode != StatusCodes.Status200OK || response.Headers.ContentEncoding.Count > 0
            || !HasToolbar(httpContext.Request.Path))
        {
            return true;
        }

        var tags = Encoding.ASCII.GetBytes(Tags());
        response.Headers.Remove(HeaderNames.ETag);
        response.Headers.Remove(HeaderNames.AcceptRanges);
        response.ContentLength += tags.Length;
        if (!HttpMethods.IsHead(httpContext.Request.Method))
        {
            await using var page = await proxyResponse.Content.ReadAsStreamAsync(cancellationToken);
            await InsertAsync(tags, page, response.Body, cancellationToken);
        }

        return false;
    }

    private static bool StaysInKiwix(string location) =>
        location.StartsWith($"{KiwixClient.Root}/", StringComparison.Ordinal) && !location.Any(char.IsControl)
        && !location.Split('?', '#')[0].Replace("%2e", ".", StringComparison.OrdinalIgnoreCase).Split('/', '\\')
            .Any(name => name.Trim() == "..");

    private static async Task InsertAsync(byte[] tags, Stream page, Stream output, CancellationToken cancel)
    {
        using var buffer = System.Buffers.MemoryPool<byte>.Shared.Rent(LongestHead);
        var start = buffer.Memory[..await page.ReadAtLeastAsync(buffer.Memory, LongestHead, throwOnEndOfStream: false, cancel)];

        // A page need not have a head. After its end, a browser still takes the tags.
        var place = start.Span.IndexOf("</head>"u8) is >= 0 and var lower ? lower : start.Span.IndexOf("</HEAD>"u8);
        await output.WriteAsync(start[..Math.Max(place, 0)], cancel);
        await output.WriteAsync(place < 0 ? default : tags.AsMemory(), cancel);
        await output.WriteAsync(start[Math.Max(place, 0)..], cancel);
        await page.CopyToAsync(output, cancel);
        await output.WriteAsync(place < 0 ? tags.AsMemory() : default, cancel);
    }

    // Kiwix 3.3 escapes the article's path in a redirect, but not the book's name, which may hold any character.
    private string WithBookEscaped(string location)
    {
        var segments = location.Split('/');
        var place = segments is [_, _, "content", ..] ? 3 : 2;
        if (segments.Length > place && library.Find(segments[place]) is not null)
        {
            segments[place] = Uri.EscapeDataString(segments[place]);
        }

        return string.Join('/', segments);
    }

    private bool HasToolbar(PathString path) => library.Books.Exists(book => book.HasViewer)
        ? path == $"{KiwixClient.Root}/viewer"
        : !path.StartsWithSegments($"{KiwixClient.Root}/raw") && !path.StartsWithSegments($"{KiwixClient.Root}/skin");

    private string Tags()
    {
        var wikis = library.Books.Where(book => book.Site is not null)
            .Select(book => Uri.EscapeDataString(BookNames.WithoutDate(book.Name)));
        return $"""<link rel="icon" href="{Assets.Url("logo.svg")}"><link rel="stylesheet" href="{Assets.Url("kiwix.css")}">"""
            + $"""<script defer id="lada-kiwix" src="{Assets.Url("kiwix.js")}" data-wikis="{string.Join(' ', wikis)}"></script>""";
    }
}
