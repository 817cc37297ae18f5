using System.Globalization;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;
using SkiaSharp;

namespace Lada.Grains.Features.Photos;

/// <summary>Reads what a picture or a video says of itself.</summary>
internal static partial class PhotoReader
{
    /// <exception cref="InvalidDataException">It cannot be shown, and the message says why.</exception>
    public static Photo ReadPicture(Photo photo, string path)
    {
        using var file = new FileStream(Disk.OpenRead(path), FileAccess.Read);
        if (PictureTypes.IsRaw(photo.Name))
        {
            return ReadRaw(photo, file);
        }

        var isHeif = Heif.Is(file.SafeFileHandle);
        var exif = Exif.Read(file, isHeif);
        photo = exif.AddTo(photo);
        if (isHeif)
        {
            return photo;
        }

        if (PictureTypes.BeginsAsTiff(file))
        {
            var (width, height) = exif.SizeOfTiff();
            return Upright(photo, width, height);
        }

        // Editors leave the camera's size in the EXIF fields.
        using var codec = SKCodec.Create(file)
            ?? throw new InvalidDataException("It is no picture, or its beginning is damaged.");
        var size = codec.Info;
        var liesOnItsSide = codec.EncodedOrigin >= SKEncodedOrigin.LeftTop;
        return liesOnItsSide
            ? photo with { Width = size.Height, Height = size.Width }
            : photo with { Width = size.Width, Height = size.Height };
    }

    /// <summary>It gets a local time where the tags give its zone, and otherwise only its moment.</summary>
    public static Photo ReadVideo(Photo photo, MediaFacts facts)
    {
        // Apple writes the local time. The common field is in UTC, and at its zero where no clock was known.
        var local = Tag("com.apple.quicktime.creationdate");
        var utc = PhotoDates.FromTag(Tag("creation_time")) is { Year: > 1970 } moment ? moment : (DateTime?)null;
        var offset = PhotoDates.OffsetOf(local ?? Tag("com.samsung.android.utc_offset"));
        var taken = PhotoDates.FromTag(local) ?? (offset is null ? null : utc + PhotoTimes.SpanOf(offset));
        var place = Position().Match(Tag("com.apple.quicktime.location.ISO6709") ?? Tag("location") ?? "");
        return photo.At(Degrees(1), Degrees(2)) with
        {
            Taken = taken ?? default,
            IsDated = taken is not null,
            Moment = utc,
            UtcOffset = offset,
            Model = Prose.Line(Tag("com.apple.quicktime.model"), 100),
            Width = facts.IsTurned ? facts.Height : facts.Width,
            Height = facts.IsTurned ? facts.Width : facts.Height,
            Duration = facts.Duration,
        };

        string? Tag(string name) => facts.Tags.GetValueOrDefault(name);

        double? Degrees(int group) =>
            double.TryParse(place.Groups[group].Value, CultureInfo.InvariantCulture, out var value) ? value : null;
    }

    private static Photo ReadRaw(Photo photo, FileStream file)
    {
        var preview = RawPreview.Find(file)
            ?? throw new InvalidDataException(
                "This RAW file holds no JPEG preview, and Lada does not develop RAW files.");
        return Upright(Exif.ReadRaw(file, preview).AddTo(photo), preview.Width, preview.Height);
    }

    private static Photo Upright(Photo photo, int width, int height) =>
        photo.Orientation < 5
            ? photo with { Width = width, Height = height }
            : photo with { Width = height, Height = width };

    [GeneratedRegex(@"^([+-][0-9.]+)([+-][0-9.]+)")]
    private static partial Regex Position();
}
