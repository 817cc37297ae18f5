using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Features.Maps.Tiles;

[Flags]
internal enum Marks
{
    None = 0,

    /// <summary>A diff has touched it.</summary>
    Stale = 1,

    /// <summary>It shows nothing that was imported.</summary>
    Bare = 2,
}

/// <summary>What a metatile was made from. It follows the last tile, where mod_tile does not look.</summary>
/// <param name="Edition">Of the data and the style together.</param>
internal readonly record struct Stamp(long Edition, long Revision, Marks Marks)
{
    public const int Length = 24;

    public static Stamp? Read(ReadOnlySpan<byte> bytes) => bytes.Length == Length && bytes.EndsWith("LADA"u8)
        ? new Stamp(
            BinaryPrimitives.ReadInt64LittleEndian(bytes),
            BinaryPrimitives.ReadInt64LittleEndian(bytes[8..]),
            (Marks)BinaryPrimitives.ReadInt32LittleEndian(bytes[16..]))
        : null;

    public byte[] ToBytes()
    {
        var bytes = new byte[Length];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, Edition);
        BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(8), Revision);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(16), (int)Marks);
        "LADA"u8.CopyTo(bytes.AsSpan(20));
        return bytes;
    }
}

/// <summary>mod_tile's file: "META", the count, x, y and z, then an offset and a size for each of 64 tiles.</summary>
internal static class MetaFile
{
    private const int Tiles = Metatile.Span * Metatile.Span;
    private const int HeaderLength = 20 + (8 * Tiles);
    private const int LargestTile = 4 << 20;

    /// <param name="tiles">In the order of <see cref="Metatile.IndexOf"/>; null outside the world.</param>
    public static byte[] Compose(Metatile metatile, byte[]?[] tiles, Stamp stamp)
    {
        using var file = new MemoryStream(HeaderLength + tiles.Sum(tile => tile?.Length ?? 0) + Stamp.Length);
        using var writer = new BinaryWriter(file);
        writer.Write("META"u8);
        Array.ForEach([Tiles, metatile.X, metatile.Y, metatile.Zoom], writer.Write);
        var offset = HeaderLength;
        foreach (var length in tiles.Select(tile => tile?.Length ?? 0))
        {
            writer.Write(length == 0 ? 0 : offset);
            writer.Write(length);
            offset += length;
        }

        Array.ForEach(tiles, tile => writer.Write(tile ?? []));
        writer.Write(stamp.ToBytes());
        return file.GetBuffer();
    }

    /// <returns>Null if the file is absent, damaged or of another place. The stamp is null if another program has made it.</returns>
    public static (byte[] Png, Stamp? Stamp)? Read(string path, Metatile metatile, int index)
    {
        using var file = Disk.TryOpenRead(path);
        Span<byte> header = stackalloc byte[HeaderLength];
        if (file is null || Disk.Stat(file) is not { IsFile: true } status || Disk.Read(file, header).Length < HeaderLength)
        {
            return null;
        }

        var numbers = MemoryMarshal.Cast<byte, int>(header);
        var (offset, length) = (numbers[5 + (2 * index)], numbers[6 + (2 * index)]);
        if (!header.StartsWith("META"u8) || !numbers[1..5].SequenceEqual([Tiles, metatile.X, metatile.Y, metatile.Zoom])
            || offset < HeaderLength || length is <= 0 or > LargestTile || EndOfTiles(numbers[5..]) > status.Size)
        {
            return null;
        }

        var png = GC.AllocateUninitializedArray<byte>(length);
        return Disk.Read(file, png, offset).Length == length ? (png, StampOf(file, status.Size)) : null;
    }

    /// <returns>False if the file is absent, stale already, or was made from this revision.</returns>
    public static bool MarkStale(string path, long revision)
    {
        try
        {
            using var file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete);
            var length = RandomAccess.GetLength(file);
            if (StampOf(file, length) is not { } stamp || stamp.Marks.HasFlag(Marks.Stale) || stamp.Revision >= revision)
            {
                return false;
            }

            RandomAccess.Write(file, (stamp with { Marks = stamp.Marks | Marks.Stale }).ToBytes(), length - Stamp.Length);
            RandomAccess.FlushToDisk(file);
            return true;
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException)
        {
            return false;
        }
    }

    private static long EndOfTiles(ReadOnlySpan<int> entries)
    {
        var end = 0L;
        for (var i = 0; i < entries.Length; i += 2)
        {
            end = Math.Max(end, (long)entries[i] + entries[i + 1]);
        }

        return end;
    }

    private static Stamp? StampOf(SafeFileHandle file, long length) =>
        length < HeaderLength ? null : Stamp.Read(Disk.Read(file, stackalloc byte[Stamp.Length], length - Stamp.Length));
}
