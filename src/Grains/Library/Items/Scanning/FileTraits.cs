using System.IO.Hashing;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Items.Scanning;

/// <summary>All that a file can be known again by: its bytes, its place, and the work that its name says it is.</summary>
internal record FileTraits
{
    // One page of the disk. The hash is stored, so it never changes.
    private const int MiddleLength = 4096;

    public string Path { get; init; } = "";

    public long Size { get; init; }

    public long ModifiedTicks { get; init; }

    /// <summary>A hash of its size and first bytes. It is 0 if that is unknown, and for an empty file.</summary>
    public long Fingerprint { get; init; }

    /// <summary>A hash of some bytes from its middle, as files of one size can begin alike. It is 0 if that is unknown.</summary>
    public long MiddleHash { get; init; }

    /// <summary>0 if unknown.</summary>
    public double Duration { get; init; }

    /// <summary>Its series, album or folder.</summary>
    public string Parent { get; init; } = "";

    /// <summary>The series that an admin has moved it to, which is then its parent.</summary>
    public string? ChosenParent { get; init; }

    /// <summary>Which of its parent's works it is: an episode's number, or the letters and the year of a movie's title.</summary>
    public string Slot { get; init; } = "";

    /// <summary>What tells two works of one slot apart, such as "[Olivier]". Null where an earlier release has read the name.</summary>
    public string? Variant { get; init; }

    /// <summary>What may tell two works apart, or only two copies: two files must agree in it, but a replacement need not.</summary>
    public string Edition { get; init; } = "";

    /// <summary>2 for a movie's "cd2"; 0 for a whole work.</summary>
    public int Part { get; init; }

    /// <summary>The folder whose picture is its poster.</summary>
    public string? Home { get; init; }

    /// <summary>The traits that do not depend on what the name means.</summary>
    public static FileTraits Read(ScanItem item, FolderEntry file, MediaStart start, bool hashesMiddle = true) => new()
    {
        Path = item.PathOf(file),
        Variant = "",
        Size = file.Size,
        ModifiedTicks = file.Modified.Ticks,
        Fingerprint = file.Size == 0 ? 0 : start.Fingerprint,
        MiddleHash = hashesMiddle ? HashMiddle(item.RealPathOf(file), file.Size) : 0,
    };

    public bool HasBytesOf(FileTraits other)
    {
        var middlesAgree = MiddleHash == other.MiddleHash || MiddleHash == 0 || other.MiddleHash == 0;
        return Fingerprint != 0 && Fingerprint == other.Fingerprint && middlesAgree;
    }

    public bool HasNameOf(FileTraits other) =>
        Parent == other.Parent && Slot == other.Slot && (Variant == other.Variant || Variant is null || other.Variant is null);

    /// <summary>
    /// True if these very bytes still lie at its path. The disk is asked, because a scan may not have got that far, and
    /// another file may have taken the name.
    /// </summary>
    public bool IsInPlace(ArchiveFiles archive)
    {
        if (archive.Layout.IsLeftOut(Path))
        {
            return false;
        }

        if (archive.Locate(Path) is not { Status.IsFile: true } entry || entry.Status.Size != Size)
        {
            return false;
        }

        if (entry.Status.Modified.Ticks == ModifiedTicks)
        {
            return true;
        }

        try
        {
            return HasBytesOf(entry.Disk.Run(() => new FileTraits
            {
                Fingerprint = MediaStart.Read(entry.RealPath, Size).Fingerprint,
                MiddleHash = HashMiddle(entry.RealPath, Size),
            }));
        }
        catch (IOException failure) when (failure is not DiskNotAnsweringException)
        {
            // Nothing shows that it has left.
            return true;
        }
    }

    private static long HashMiddle(string realPath, long size)
    {
        using var file = Disk.OpenRead(realPath);
        var middle = Disk.Read(file, stackalloc byte[MiddleLength], offset: size / 2);
        return (long)XxHash3.HashToUInt64(middle) | 1;
    }
}
