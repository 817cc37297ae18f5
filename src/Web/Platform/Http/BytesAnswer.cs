using Lada.Web.Library.Roots;
using Microsoft.Net.Http.Headers;

namespace Lada.Web.Platform.Http;

/// <summary>Sends a small picture from memory. As with <see cref="FileAnswer"/>, ASP.NET answers whatever has a condition.</summary>
internal sealed class BytesAnswer(byte[] content, string contentType, string tag) : IResult
{
    public async Task ExecuteAsync(HttpContext httpContext)
    {
        if (!FileAnswer.IsUnconditional(httpContext.Request))
        {
            await Results.Bytes(content, contentType, entityTag: new EntityTagHeaderValue(tag)).ExecuteAsync(httpContext);
            return;
        }

        var response = httpContext.Response;
        (response.ContentType, response.ContentLength, response.Headers.ETag) = (contentType, content.Length, tag);
        await response.BodyWriter.WriteAsync(content);
    }
}
