using Lada.Grains.Platform.Text;
using Lada.Web.Platform.Pages;
using Microsoft.AspNetCore.Http.Features;

namespace Lada.Web.Platform.Http;

/// <summary>How large a request may be, and the answers that say so.</summary>
internal static class RequestLimits
{
    public const int LargestBody = 1 << 20;

    /// <summary>An escaped path is three times its length.</summary>
    public const int LongestAddress = 16 << 10;

    /// <summary>Kestrel's own limit. Its refusal has no words, so it lies far above Lada's.</summary>
    public const int LongestRequestLine = 512 << 10;

    public static Task CheckAddressAsync(HttpContext http, RequestDelegate next)
    {
        var length = http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Length;
        if (length <= LongestAddress)
        {
            return next(http);
        }

        // The page would repeat the whole query in its search box.
        http.Request.QueryString = QueryString.Empty;
        var reason = $"This address has {length:N0} characters, and Lada takes at most {LongestAddress:N0}.";
        return new Failure(StatusCodes.Status414UriTooLong, reason).ExecuteAsync(http);
    }

    public static string BodyTooLarge(HttpContext http)
    {
        var limit = http.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize ?? LargestBody;
        return $"This address takes at most {Formats.Size(limit)} ({limit:N0} bytes) in one request. Nothing was changed.";
    }
}
