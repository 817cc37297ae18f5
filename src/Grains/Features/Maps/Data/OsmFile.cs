using System.Buffers.Binary;
using System.IO.Compression;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Maps.Data;

/// <summary>What the first bytes of an OpenStreetMap file say, whatever its name.</summary>
/// <param name="Format">As osm2pgsql names it.</param>
/// <param name="Time">How recent its data is.</param>
/// <param name="Sequence">The last diff of its publisher's feed that it includes.</param>
internal sealed record OsmFile(string Format, bool IsChange = false, DateTime? Time = null, long? Sequence = null)
{
    private const int LargestHeader = 1 << 16;

    /// <exception cref="InvalidDataException">It is none.</exception>
    public static OsmFile Inspect(string path)
    {
        var start = StartOf(Open(path, unpack: false));
        var isPacked = start is [0x1F, 0x8B, ..];
        try
        {
            var text = isPacked ? StartOf(Open(path)) : start;
            return start.AsSpan(0, Math.Min(start.Length, 20)).IndexOf("OSMHeader"u8) >= 0 ? ReadPbfHeader(start)
                : start.AsSpan().StartsWith("BZh"u8) ? new OsmFile("osm.bz2")
                : text.AsSpan().IndexOf("<osm"u8) >= 0
                    ? new OsmFile(isPacked ? "osm.gz" : "osm", IsChange: text.AsSpan().IndexOf("<osmChange"u8) >= 0)
                : throw new InvalidDataException();
        }
        catch (Exception fault) when (fault is InvalidDataException or ArgumentException or IndexOutOfRangeException)
        {
            throw new InvalidDataException(start is []
                ? $"{path} is empty."
                : $"{path} is no OpenStreetMap file (.osm.pbf, .osm or .osc.gz), or its beginning is damaged.");
        }
    }

    public static Stream Open(string path, bool unpack = true)
    {
        var file = new FileStream(Disk.OpenRead(path), FileAccess.Read);
        var isPacked = unpack && file.ReadByte() == 0x1F;
        file.Position = 0;
        return isPacked ? new GZipStream(file, CompressionMode.Decompress) : file;
    }

    private static byte[] StartOf(Stream stream)
    {
        using (stream)
        {
            var start = new byte[LargestHeader];
            var length = 0;
            try
            {
                while (stream.Read(start.AsSpan(length)) is > 0 and var count)
                {
                    length += count;
                }
            }
            catch (InvalidDataException) when (length > 0)
            {
                // A small file that is cut short still says what it is. Reading all of it names the fault.
            }

            return start[..length];
        }
    }

    // A length, a BlobHeader whose field 3 is the Blob's length, and the Blob, which holds the HeaderBlock raw (1) or packed (3).
    private static OsmFile ReadPbfHeader(byte[] start)
    {
        var blobStart = 4 + BinaryPrimitives.ReadInt32BigEndian(start);
        var blobLength = (int)Fields(start[4..blobStart]).GetValueOrDefault(3).Number;
        var blob = Fields(start[blobStart..(blobStart + blobLength)]);
        var header = Fields(blob.TryGetValue(3, out var packed)
            ? StartOf(new ZLibStream(new MemoryStream(packed.Bytes), CompressionMode.Decompress))
            : blob.GetValueOrDefault(1).Bytes ?? []);
        return new OsmFile(
            "pbf",
            Time: header.TryGetValue(32, out var time) ? DateTime.UnixEpoch.AddSeconds(time.Number) : null,
            Sequence: header.TryGetValue(33, out var sequence) ? sequence.Number : null);
    }

    // These three messages have only whole numbers and byte strings.
    private static Dictionary<long, (long Number, byte[] Bytes)> Fields(byte[] message)
    {
        var (fields, at) = (new Dictionary<long, (long, byte[])>(), 0);
        while (at < message.Length)
        {
            var (tag, number) = (ReadNumber(), ReadNumber());
            fields[tag >> 3] = (number, (tag & 7) == 2 ? message[at..(at += (int)number)] : []);
        }

        return fields;

        long ReadNumber()
        {
            long number = 0;
            for (var shift = 0; ; shift += 7)
            {
                number |= (long)(message[at] & 0x7F) << shift;
                if (message[at++] < 0x80)
                {
                    return number;
                }
            }
        }
    }
}
