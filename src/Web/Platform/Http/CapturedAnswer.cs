using Microsoft.AspNetCore.Http.Features;

namespace Lada.Web.Platform.Http;

internal static class CapturedAnswer
{
    // Far more than a page has. The address that a form names as its page could also be that of a film.
    private const int LargestBody = 16 << 20;

    /// <summary>Runs the rest of the pipeline, and returns its body. Nothing is sent yet.</summary>
    public static async Task<byte[]> CaptureAsync(this HttpContext http, RequestDelegate next)
    {
        var connection = http.Features.GetRequiredFeature<IHttpResponseBodyFeature>();
        using var body = new BoundedBody();
        var capture = new StreamResponseBodyFeature(body);
        http.Features.Set<IHttpResponseBodyFeature>(capture);
        try
        {
            await next(http);
            await capture.CompleteAsync();
            return body.ToArray();
        }
        finally
        {
            http.Features.Set(connection);
        }
    }

    // A subclass of MemoryStream has all its writes end in this one method.
    private sealed class BoundedBody : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            if (Length + count > LargestBody)
            {
                throw new BadHttpRequestException($"The answer to a form can have at most {LargestBody >> 20} MB.");
            }

            base.Write(buffer, offset, count);
        }
    }
}
