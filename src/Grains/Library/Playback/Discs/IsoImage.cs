using System.Buffers.Binary;
using System.Text;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Library.Playback.Discs;

/// <summary>Finds the VIDEO_TS folder in an image's ISO 9660 directory (ECMA-119), which a video DVD has beside its UDF one.</summary>
internal static class IsoImage
{
    private const int Sector = 2048;
    private const int DescriptorSector = 16;
    private const int RootRecord = 156;
    private const int NameInRecord = 33;
    private const int LargestFolder = 64 * Sector;

    /// <summary>Empty if it is no such image, or has no such folder.</summary>
    public static List<(string Name, long Offset, long Length)> VideoFiles(string realPath)
    {
        using var image = Disk.OpenRead(realPath);
        var descriptor = Disk.Read(image, new byte[Sector], DescriptorSector * Sector);
        if (descriptor.Length < Sector || !descriptor.StartsWith("\u0001CD001"u8))
        {
            return [];
        }

        var top = List(image, Read(descriptor.Slice(RootRecord, NameInRecord + 1)));
        var videoFolder = top.Where(entry => entry.Name.Equals("VIDEO_TS", StringComparison.OrdinalIgnoreCase)).Take(1);
        return [.. videoFolder.SelectMany(folder => List(image, folder))];
    }

    private static List<(string Name, long Offset, long Length)> List(SafeFileHandle image, (string Name, long Offset, long Length) folder)
    {
        var records = Disk.Read(image, new byte[Math.Min(folder.Length, LargestFolder)], folder.Offset);
        var entries = new List<(string, long, long)>();
        // No record crosses into the next sector; zeros fill the gap.
        for (var at = 0; at < records.Length; at += Math.Max((int)records[at], 1))
        {
            if (records[at] > NameInRecord && at + records[at] <= records.Length)
            {
                entries.Add(Read(records.Slice(at, records[at])));
            }
        }

        return entries;
    }

    private static (string Name, long Offset, long Length) Read(ReadOnlySpan<byte> record)
    {
        var name = record[NameInRecord..Math.Min(record.Length, NameInRecord + record[NameInRecord - 1])];
        return (
            Encoding.ASCII.GetString(name).Split(';')[0],
            (long)BinaryPrimitives.ReadUInt32LittleEndian(record[2..]) * Sector,
            BinaryPrimitives.ReadUInt32LittleEndian(record[10..]));
    }
}
