using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Web.Platform.Pages;
using Microsoft.Net.Http.Headers;
using Microsoft.Win32.SafeHandles;

namespace Lada.Web.Library.Roots;

/// <summary>
/// Sends a file, with ranges and conditional requests. What players and browsers mostly ask for is read straight into the
/// connection's buffer, which saves a copy and a change of thread for each piece. ASP.NET answers all the rest.
/// </summary>
internal sealed class FileAnswer : IResult, IDisposable
{
    private const int PieceLength = 512 << 10;

    private readonly SafeFileHandle file;
    private readonly string contentType;

    // The validators come from the open file, so they match the bytes even if the name is given to another meanwhile.
    private readonly FileStatus status;

    // Null for Lada's own files, such as those in the cache.
    private readonly GuardedDisk? disk;

    // Closing a file asks nothing of a local disk, and only such a one lets its cache be read without waiting.
    private bool isKnownToBeLocal;

    private FileAnswer(SafeFileHandle file, string contentType, GuardedDisk? disk = null)
    {
        this.file = file;
        this.contentType = contentType;
        this.disk = disk;
        status = Disk.Stat(file);
    }

    /// <summary>Says so if the disk refuses.</summary>
    public static IResult OrRefusal(Func<IResult> answer)
    {
        try
        {
            return answer();
        }
        catch (IOException failure) when (IsRefusal(failure))
        {
            return RefusalFor(failure);
        }
    }

    /// <inheritdoc cref="OrRefusal"/>
    public static async Task<IResult> OrRefusalAsync(Func<Task<IResult>> answer)
    {
        try
        {
            return await answer();
        }
        catch (IOException failure) when (IsRefusal(failure))
        {
            return RefusalFor(failure);
        }
    }

    /// <summary>For a file of the archive.</summary>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static FileAnswer Open(ArchiveEntry entry, string contentType) =>
        entry.Disk.Run(() => new FileAnswer(Disk.OpenRead(entry.RealPath), contentType, entry.Disk));

    /// <summary>For a file outside the archive.</summary>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static IResult Open(string realPath, string contentType) => new FileAnswer(Disk.OpenRead(realPath), contentType);

    public static IResult? TryOpen(string? realPath, string contentType) =>
        realPath is not null && Disk.TryOpenRead(realPath) is { } file ? new FileAnswer(file, contentType) : null;

    /// <summary>True for a GET with no condition that could withhold the body.</summary>
    public static bool IsUnconditional(HttpRequest request) => HttpMethods.IsGet(request.Method)
        && request.Headers is { IfMatch.Count: 0, IfNoneMatch.Count: 0, IfModifiedSince.Count: 0, IfUnmodifiedSince.Count: 0 };

    public void Dispose()
    {
        if (disk is null || isKnownToBeLocal)
        {
            file.Dispose();
            return;
        }

        disk.DisposeLater(file);
    }

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var request = httpContext.Request;
        var response = httpContext.Response;
        var tag = $"\"{status.Modified.Ticks:x}-{status.Size:x}\"";
        if (!IsUnconditional(request) || PartOf(request.Headers, tag, status.Size) is not var (start, end))
        {
            // ASP.NET closes the stream, and with it the file.
            var stream = await OpenStreamAsync();
            await Results.Stream(stream, contentType, null, status.Modified, new EntityTagHeaderValue(tag), enableRangeProcessing: true)
                .ExecuteAsync(httpContext);
            return;
        }

        using var closing = this;
        if (request.Headers.Range.Count > 0)
        {
            (response.StatusCode, response.Headers.ContentRange) =
                (StatusCodes.Status206PartialContent, $"bytes {start}-{end - 1}/{status.Size}");
        }

        (response.ContentType, response.ContentLength, response.Headers.AcceptRanges) = (contentType, end - start, "bytes");
        (response.Headers.ETag, response.Headers.LastModified) = (tag, HeaderUtilities.FormatDate(status.Modified));
        await response.StartAsync();
        var hangsBefore = disk?.Hangs;
        try
        {
            await SendAsync(httpContext, start, end);
        }
        catch (IOException failure) when (failure is DiskNotAnsweringException || disk?.Hangs != hangsBefore)
        {
            // The player sees a cut connection, and is told the reason when it asks again.
            httpContext.Abort();
        }
    }

    private static bool IsRefusal(IOException failure) =>
        failure is not (BadHttpRequestException or DiskNotAnsweringException);

    private static Failure RefusalFor(IOException failure) =>
        new(StatusCodes.Status403Forbidden, $"Lada cannot read this: {failure.Message}.");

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

    private async Task<Stream> OpenStreamAsync()
    {
        if (disk is null)
        {
            return new FileStream(file, FileAccess.Read, bufferSize: 0);
        }

        try
        {
            return await disk.RunAsync(() =>
                new DiskStream(new FileStream(file, FileAccess.Read, bufferSize: 0), disk));
        }
        catch (IOException)
        {
            Dispose();
            throw;
        }
    }

    private async Task SendAsync(HttpContext http, long place, long end)
    {
        var body = http.Response.BodyWriter;
        while (place < end)
        {
            var length = (int)Math.Min(end - place, PieceLength);
            var read = await ReadAsync(body.GetMemory(length)[..length], place);
            body.Advance(read);
            place += read;

            // A file that has shrunk must not pass for a whole one.
            if ((await body.FlushAsync()).IsCompleted || read == 0)
            {
                http.Abort();
                return;
            }
        }
    }

    private ValueTask<int> ReadAsync(Memory<byte> buffer, long place)
    {
        if (disk is null)
        {
            return ValueTask.FromResult(Disk.Read(file, buffer.Span, place).Length);
        }

        var cached = Disk.ReadCached(file, buffer.Span, place);
        isKnownToBeLocal = cached is not null;
        return cached > 0 ? ValueTask.FromResult(cached.Value) : ReadFromDiskAsync(disk, buffer, place);
    }

    private ValueTask<int> ReadFromDiskAsync(GuardedDisk from, Memory<byte> buffer, long place) =>
        DiskStream.FillAsync(buffer, from, (array, wanted) => Disk.Read(file, array.AsSpan(0, wanted), place).Length);
}
