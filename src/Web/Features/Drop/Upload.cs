using Lada.Grains.Features.Drop;
using Lada.Web.Platform.Access;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Lada.Web.Features.Drop;

/// <summary>Streams the files of a posted form into the drop. The framework's own reading would first copy them to a disk.</summary>
internal sealed class Upload(DropFolder folder, SharedDrop drop)
{
    private const int LongestField = 4_096;

    // The form's own lines count in its length, and must not get a file refused that just fits.
    private const int RoomForTheForm = 1 << 20;

    /// <summary>It keeps all the files or none.</summary>
    public async Task<List<DroppedFile>> ReceiveAsync(HttpContext http)
    {
        var request = http.Request;
        var boundary = MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
            ? HeaderUtilities.RemoveQuotes(type.Boundary)
            : default;
        if (boundary.Length is 0 or > 200)
        {
            throw new BadHttpRequestException("Send the files as a form, for example with: curl -F file=@NAME");
        }

        if (request.ContentLength > folder.Room + RoomForTheForm)
        {
            throw folder.Full();
        }

        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = folder.Quota + RoomForTheForm;
        List<(FileStream Content, string Name)> received = [];
        try
        {
            await ReadAsync(new MultipartReader(boundary.Value!, request.Body, bufferSize: 1 << 16), http, received);
            List<DroppedFile> stored = [];
            foreach (var (content, name) in received)
            {
                stored.Add(await drop.PublishAsync(content, name));
            }

            return stored.Count > 0 ? stored : throw new BadHttpRequestException("The form has no file. With curl, write -F file=@NAME");
        }
        finally
        {
            received.ForEach(file => folder.Discard(file.Content));
        }
    }

    private async Task ReadAsync(MultipartReader form, HttpContext http, List<(FileStream, string)> received)
    {
        // Only a browser names its origin, and only a browser can be made to post by another site.
        var isTrusted = http.Request.Headers.Origin.Count == 0;
        try
        {
            while (await form.ReadNextSectionAsync(http.RequestAborted) is { } section)
            {
                if (section.AsFileSection() is { FileStream: { } content } file)
                {
                    received.Add(isTrusted
                        ? (await folder.ReceiveAsync(content, http.RequestAborted), DropNames.Clean(file.FileName))
                        : throw new BadHttpRequestException(FormToken.Refusal));
                }
                else if (!isTrusted)
                {
                    var field = new byte[LongestField];
                    var length = await section.Body.ReadAtLeastAsync(field, field.Length, throwOnEndOfStream: false, http.RequestAborted);
                    isTrusted = await FormToken.IsValidAsync(http, System.Text.Encoding.ASCII.GetString(field, 0, length));
                }
            }
        }
        catch (Exception failure) when (failure is InvalidDataException
            || failure.Source == typeof(MultipartReader).Assembly.GetName().Name)
        {
            throw new BadHttpRequestException("The upload is cut short, or is no proper form. Nothing was kept.");
        }
    }
}
