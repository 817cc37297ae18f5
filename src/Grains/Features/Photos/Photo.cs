using Lada.Grains.Library.Roots;

namespace Lada.Grains.Features.Photos;

/// <summary>A picture or a video in a library of photos, as its row has it.</summary>
[GenerateSerializer, Immutable, Alias("photo")]
internal sealed record Photo
{
    public const string Root = "photos";

    /// <summary>
    /// The row of the photo that has the file with the id @id, which may be its video or one that is gone.
    /// </summary>
    public const string SelectById =
        """
        SELECT *, (SELECT item_id FROM files WHERE id = @id) AS item FROM photos
        WHERE id IN (SELECT id FROM files WHERE item_id = (SELECT item_id FROM files WHERE id = @id))
        ORDER BY id <> @id, id LIMIT 1
        """;

    [Id(0)] public string Id { get; init; } = "";
    [Id(1)] public string Folder { get; init; } = "";
    [Id(2)] public string Name { get; init; } = "";
    [Id(3)] public string Stamp { get; init; } = "";
    [Id(4)] public long Size { get; init; }
    [Id(5)] public DateTime Taken { get; init; }

    /// <summary>False if the time is only a guess, from the file's name, its folders or its last change.</summary>
    [Id(6)] public bool IsDated { get; init; }
    [Id(7)] public string? UtcOffset { get; init; }
    [Id(8)] public string? Model { get; init; }
    [Id(9)] public int Orientation { get; init; } = 1;
    [Id(10)] public int Width { get; init; }
    [Id(11)] public int Height { get; init; }
    [Id(12)] public double? Latitude { get; init; }
    [Id(13)] public double? Longitude { get; init; }
    [Id(14)] public double? Duration { get; init; }
    [Id(15)] public string Rank { get; init; } = "";

    /// <summary>
    /// Its name has no date either. Its time is then the start of its folder's date, or of its file's day.
    /// </summary>
    [Id(16)] public bool HasOnlyFileTime { get; init; }

    /// <summary>The id of its item, which only the table files holds.</summary>
    [Id(17)] public string Item { get; init; } = "";

    [Id(18)] public string? Description { get; init; }

    /// <summary>Set where only the month or the year is known. See <see cref="Period.Span"/>.</summary>
    [Id(19)] public string? KnownSpan { get; init; }

    /// <summary>When it was taken, in UTC; null if unknown.</summary>
    [Id(20)] public DateTime? Moment { get; init; }

    /// <summary>Only its moment is known, and <see cref="PhotoZones"/> finds its local time.</summary>
    [Id(21)] public bool LacksZone { get; init; }

    /// <summary>The name of a Live Photo's video, which lies beside it.</summary>
    [Id(22)] public string? Motion { get; init; }

    /// <summary>The name of the RAW file that the camera has written beside it.</summary>
    [Id(23)] public string? Raw { get; init; }

    public string Path => ArchivePath.Join(Folder, Name);

    public bool IsVideo => Duration is not null;

    /// <summary>A camera with no fix writes zeros.</summary>
    public Photo At(double? latitude, double? longitude) =>
        latitude is >= -90 and <= 90 && longitude is >= -180 and <= 180 && (latitude, longitude) != (0, 0)
            ? this with { Latitude = latitude, Longitude = longitude }
            : this;
}

/// <summary>A folder.</summary>
/// <param name="Count">With those of the folders inside it.</param>
[GenerateSerializer, Immutable, Alias("photo-album")]
internal sealed record PhotoAlbum(string Path, int Count, DateTime First, DateTime Last, Photo Cover);
