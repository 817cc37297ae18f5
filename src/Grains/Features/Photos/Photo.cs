using Lada.Grains.Library.Roots;

namespace Lada.Grains.Features.Photos;

/// <summary>A picture or a video below photos/, as its row has it.</summary>
[GenerateSerializer, Immutable, Alias("photo")]
internal sealed record Photo
{
    public const string Root = "photos";

    [Id(0)] public string Id { get; init; } = "";
    [Id(1)] public string Folder { get; init; } = "";
    [Id(2)] public string Name { get; init; } = "";
    [Id(3)] public string Stamp { get; init; } = "";
    [Id(4)] public long Size { get; init; }
    [Id(5)] public DateTime Taken { get; init; }

    /// <summary>False if the time is only a guess, from the file's name or its last change.</summary>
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

    /// <summary>Its name has no date either. Its time is then the start of the day of its file's last change.</summary>
    [Id(16)] public bool HasOnlyFileTime { get; init; }

    /// <summary>The id of its item, which only the table files holds. Only lists have it.</summary>
    [Id(17)] public string Item { get; init; } = "";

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
