using System.Collections.Frozen;

namespace Lada.Grains.Library.Artwork;

/// <summary>The pictures that Skia does not read, by their extensions. Most RAW files begin like a TIFF.</summary>
internal static class PictureTypes
{
    private static readonly FrozenSet<string> Raw = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        ".3fr", ".arw", ".cr2", ".cr3", ".crw", ".dcr", ".dng", ".erf", ".iiq", ".kdc", ".mos", ".mrw", ".nef", ".nrw",
        ".orf", ".pef", ".raf", ".rw2", ".rwl", ".sr2", ".srf", ".srw", ".x3f");

    public static bool IsRaw(string name) => Raw.Contains(Path.GetExtension(name));

    public static bool IsTiff(string name) => Path.GetExtension(name).ToLowerInvariant() is ".tif" or ".tiff";

    /// <summary>By its first bytes, as a file of another format can have the name.</summary>
    public static bool BeginsAsTiff(Stream file)
    {
        Span<byte> start = stackalloc byte[4];
        file.Position = 0;
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        return start.SequenceEqual("II*\0"u8) || start.SequenceEqual("MM\0*"u8);
    }
}
