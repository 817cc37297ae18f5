using Lada.Grains.Files;
using Lada.Web.Shell;
using Microsoft.Net.Http.Headers;

namespace Lada.Web.Archive;

/// <summary>Sends a file, with ranges and conditional requests.</summary>
internal static class FileAnswer
{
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
    public static IResult Open(string realPath, string contentType)
    {
        // The validators come from the open file, so they match the bytes even if the name is given to another meanwhile.
        var stream = new FileStream(Disk.OpenRead(realPath), FileAccess.Read, bufferSize: 0);
        var status = Disk.Stat(stream.SafeFileHandle);
        var tag = new EntityTagHeaderValue($"\"{status.Modified.Ticks:x}-{status.Size:x}\"");
        return Results.Stream(stream, contentType, lastModified: status.Modified, entityTag: tag, enableRangeProcessing: true);
    }
}
