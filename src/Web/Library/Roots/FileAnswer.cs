using Lada.Grains.Platform.FileSystem;
using Lada.Web.Platform.Pages;
using Microsoft.Net.Http.Headers;
using Microsoft.Win32.SafeHandles;

namespace Lada.Web.Library.Roots;

/// <summary>
/// Sends a file, with ranges and conditional requests. What players and browsers mostly ask for is read straight into the
/// connection's buffer, which saves a copy and a change of thread for each piece. ASP.NET answers all the rest.
/// </summary>
internal sealed class FileAnswer : IResult
{
    private const int PieceLength = 512 << 10;

    private readonly SafeFileHandle file;
    private readonly string contentType;

    private FileAnswer(SafeFileHandle file, string contentType) => (this.file, this.contentType) = (file, contentType);

    /// <summary>Says so if the disk refuses.</summary>
    public static IResult OrRefusal(Func<IResult> answer)
    {
        try
        {
            return answer();
        }
        catch (IOException failure) when (failure is not BadHttpRequestException)
        {
            return new Failure(StatusCodes.Status403Forbidden, $"Lada cannot read this: {failure.Message}.");
        }
    }

    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static IResult Open(string realPath, string contentType) => new FileAnswer(Disk.OpenRead(realPath), contentType);

    public static IResult? TryOpen(string? realPath, string contentType) =>
        realPath is not null && Disk.TryOpenRead(realPath) is { } file ? new FileAnswer(file, contentType) : null;

    /// <summary>True for a GET with no condition that could withhold the body.</summary>
    public static bool IsUnconditional(HttpRequest request) => HttpMethods.IsGet(request.Method)
        && request.Headers is { IfMatch.Count: 0, IfNoneMatch.Count: 0, IfModifiedSince.Count: 0, IfUnmodifiedSince.Count: 0 };

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        // The validators come from the open file, so they match the bytes even if the name is given to another meanwhile.
        using var open = file;
        var (request, response, status) = (httpContext.Request, httpContext.Response, Disk.Stat(file));
        var tag = $"\"{status.Modified.Ticks:x}-{status.Size:x}\"";
        if (!IsUnconditional(request) || PartOf(request.Headers, tag, status.Size) is not var (start, end))
        {
            var stream = new FileStream(file, FileAccess.Read, bufferSize: 0);
            await Results.Stream(stream, contentType, null, status.Modified, new EntityTagHeaderValue(tag), enableRangeProcessing: true)
                .ExecuteAsync(httpContext);
            return;
        }

        if (request.Headers.Range.Count > 0)
        {
            (response.StatusCode, response.Headers.ContentRange) =
                (StatusCodes.Status206PartialContent, $"bytes {start}-{end - 1}/{status.Size}");
        }

        (response.ContentType, response.ContentLength, response.Headers.AcceptRanges) = (contentType, end - start, "bytes");
        (response.Headers.ETag, response.Headers.LastModified) = (tag, HeaderUtilities.FormatDate(status.Modified));
        await response.StartAsync();
        await SendAsync(httpContext, start, end);
    }

    /// <returns>Null unless the whole file is wanted, or one range that begins in it.</returns>
    private static (long Start, long End)? PartOf(IHeaderDictionary headers, string tag, long size) => headers.Range switch
    {
        [] => (0, size),
        [var text] when (headers.IfRange.Count == 0 || headers.IfRange == tag)
            && RangeHeaderValue.TryParse(text, out var range)
            && range is { Unit.Value: "bytes", Ranges.Count: 1 }
            && range.Ranges.First() is { From: { } first, To: var last }
            && first < size => (first, Math.Min(last ?? size, size - 1) + 1),
        _ => null,
    };

    private async Task SendAsync(HttpContext http, long place, long end)
    {
        var body = http.Response.BodyWriter;
        while (place < end)
        {
            var length = (int)Math.Min(end - place, PieceLength);
            var read = Disk.Read(file, body.GetSpan(length)[..length], place).Length;
            body.Advance(read);
            place += read;

            // A file that has shrunk must not pass for a whole one.
            if ((await body.FlushAsync()).IsCompleted || read < length)
            {
                http.Abort();
                return;
            }
        }
    }
}
