using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Corrections;
using Lada.Grains.Platform.Processes;
using Lada.Web.Platform.Http;
using Microsoft.AspNetCore.Mvc;

namespace Lada.Web.Library.Corrections;

/// <summary>Turns what an admin sends as a poster into a JPEG of a size that pages need.</summary>
internal sealed class PosterUploads(PictureDecoder decoder)
{
    public const string Field = "poster";
    public const string RemovalField = "removePoster";

    private const int LargestFile = 20 << 20;

    public static RequestSizeLimitAttribute SizeLimit { get; } = new(LargestFile + RequestLimits.LargestBody);

    /// <summary>The correction with what the form says about the poster.</summary>
    public async Task<CorrectionChange> ReadFormAsync(IFormCollection form, Correction correction, CancellationToken cancel)
    {
        if (form.Files[Field] is { FileName.Length: > 0 } file)
        {
            await using var content = file.OpenReadStream();
            return new CorrectionChange(correction, await ReadAsync(content, cancel));
        }

        return new CorrectionChange(form.ContainsKey(RemovalField) ? correction with { Poster = null } : correction);
    }

    /// <summary>For the API: PUT has the picture as its body, and DELETE returns to the scanned one.</summary>
    public async Task<CorrectionChange> ReadRequestAsync(HttpRequest request, Correction correction) => HttpMethods.IsPut(request.Method)
        ? new CorrectionChange(correction, await ReadAsync(request.Body, request.HttpContext.RequestAborted))
        : new CorrectionChange(correction with { Poster = null });

    private async Task<byte[]> ReadAsync(Stream upload, CancellationToken cancel)
    {
        using var content = new MemoryStream();
        await upload.CopyToAsync(content, cancel);
        content.Position = 0;
        try
        {
            using var picture = await decoder.DecodeAsync(
                content, size => Thumbnails.ScaleWithin(size, StoredPictures.LongestSide), mayBeCut: false, cancel);
            return picture is null
                ? throw new FieldException(Field, "The poster must be a whole JPEG, PNG, WebP or GIF picture.")
                : Thumbnails.Within(picture, StoredPictures.LongestSide, knownOrigin: null);
        }
        catch (NotEnoughMemoryException failure)
        {
            throw new FieldException(Field, $"The poster is too large: {failure.Message}");
        }
    }
}
