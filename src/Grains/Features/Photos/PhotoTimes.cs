using System.Globalization;
using Lada.Grains.Library.Corrections;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Photos;

/// <summary>Decides when a photo was taken, from all that says something about it.</summary>
internal static class PhotoTimes
{
    // Two times that differ by less can be one moment in two zones.
    private static readonly TimeSpan WidestZone = TimeSpan.FromHours(15);

    /// <param name="photo">With the local time or the moment that its own tags give, if they give one.</param>
    /// <param name="folders">The names from its library down.</param>
    public static Photo Settle(
        Photo photo, SidecarFacts xmp, SidecarFacts takeout, string[] folders, DateTime modifiedUtc)
    {
        // People correct a date in a program that writes XMP, or in Google Photos.
        if (FromXmp(photo, xmp.Taken) is { } corrected)
        {
            return corrected;
        }

        var named = PhotoDates.FromName(photo.Name);
        if (takeout.Moment is { } moment && !Agrees(photo.IsDated ? photo.Taken : photo.Moment, moment))
        {
            return AtMoment(photo, moment, Agrees(named, moment) ? named : null);
        }

        if (photo.IsDated)
        {
            return AtLocalTime(photo, photo.Taken, photo.UtcOffset);
        }

        // Android's clock for a video is in UTC, and its name in local time. A Pixel has UTC in its names too.
        var hasNamedTime = named is { TimeOfDay.Ticks: > 0 };
        if (hasNamedTime && IsNamedInUtc(photo))
        {
            return AtMoment(photo, named!.Value, named: null);
        }

        if (photo.IsVideo && hasNamedTime)
        {
            return AtLocalTime(photo, named!.Value, offset: null);
        }

        if (photo.Moment is { } own)
        {
            return AtMoment(photo, own, named: null);
        }

        return FromXmp(photo, xmp.Created) ?? Estimate(photo, named, folders, modifiedUtc);
    }

    /// <summary>With the day and the caption that an admin has given it.</summary>
    public static Photo Corrected(Photo photo, Correction? correction)
    {
        photo = photo with { Description = correction?.Title ?? photo.Description };
        if (correction?.DateAt(photo.Taken, DateTimeKind.Unspecified) is not { } taken)
        {
            return photo;
        }

        return AtLocalTime(photo, taken, offset: null) with { KnownSpan = null, HasOnlyFileTime = false, LacksZone = false };
    }

    /// <param name="offset">Such as "+01:00".</param>
    public static TimeSpan SpanOf(string offset) => TimeSpan.Parse(offset.TrimStart('+'), CultureInfo.InvariantCulture);

    private static bool Agrees(DateTime? one, DateTime other) =>
        one is { } time && (time - other).Duration() <= WidestZone;

    private static bool IsNamedInUtc(Photo photo) => photo.Name.StartsWith("PXL_", StringComparison.Ordinal);

    private static Photo? FromXmp(Photo photo, string? stated)
    {
        if (PhotoDates.FromTag(stated) is { } taken)
        {
            var offset = PhotoDates.OffsetOf(stated) ?? (taken == photo.Taken ? photo.UtcOffset : null);
            return AtLocalTime(photo, taken, offset);
        }

        return PhotoDates.FromPartialTag(stated) is { } period ? InPeriod(photo, period) : null;
    }

    private static Photo AtLocalTime(Photo photo, DateTime taken, string? offset) => photo with
    {
        Taken = taken,
        IsDated = true,
        UtcOffset = offset,
        Moment = offset is null ? null : taken - SpanOf(offset),
    };

    /// <param name="named">The time in its name, if that can be the same moment.</param>
    private static Photo AtMoment(Photo photo, DateTime moment, DateTime? named)
    {
        if (named is { TimeOfDay.Ticks: > 0 } local && !IsNamedInUtc(photo))
        {
            return AtLocalTime(photo, local, offset: null);
        }

        return photo with
        {
            Taken = PhotoZones.Guess(moment, photo.Latitude, photo.Longitude, TimeZoneInfo.Local),
            IsDated = true,
            UtcOffset = null,
            Moment = moment,
            LacksZone = true,
        };
    }

    // A file's time mostly says when it was copied, so only its day counts, and only if the folders allow it.
    private static Photo Estimate(Photo photo, DateTime? named, string[] folders, DateTime modifiedUtc)
    {
        if (named is { } taken)
        {
            return photo with { Taken = taken };
        }

        var day = DateTime.SpecifyKind(modifiedUtc.ToLocalTime().Date, DateTimeKind.Unspecified);
        var period = FolderDates.Read(folders.Select(FileNames.Display));
        return InPeriod(photo, period is null || period.Holds(day) ? new Period(day, Span: null) : period);
    }

    private static Photo InPeriod(Photo photo, Period period) => photo with
    {
        Taken = period.Start,
        KnownSpan = period.Span,
        IsDated = false,
        HasOnlyFileTime = true,
        UtcOffset = null,
        Moment = null,
    };
}
