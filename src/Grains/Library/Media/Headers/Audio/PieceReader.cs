using System.Buffers.Binary;

namespace Lada.Grains.Library.Media.Headers.Audio;

/// <summary>Reads straight through data that lies in several pieces of a file, as a packet of Ogg does.</summary>
/// <param name="pieces">At least one.</param>
internal sealed class PieceReader(List<FileSlice> pieces)
{
    private FileSlice current = pieces[0];
    private int next = 1;

    public bool IsDoubtful => current.File.IsDoubtful;

    public bool Require(bool condition) => current.Require(condition);

    public bool MayKeep(long count) => current.File.MayKeep(count);

    public long ReadLength()
    {
        Span<byte> bytes = stackalloc byte[4];
        Read(bytes);
        return BinaryPrimitives.ReadUInt32LittleEndian(bytes);
    }

    public void Read(Span<byte> target)
    {
        while (!target.IsEmpty && !IsDoubtful)
        {
            var bytes = Take(target.Length).Bytes();
            bytes.CopyTo(target);
            target = target[bytes.Length..];
        }
    }

    /// <summary>Reads a value that begins with bytes which the caller has read already.</summary>
    public byte[] ReadRest(ReadOnlySpan<byte> start, long restLength)
    {
        if (!Require(restLength <= HeaderFile.LongestValue) || !MayKeep(start.Length + restLength))
        {
            return [];
        }

        var value = new byte[start.Length + restLength];
        start.CopyTo(value);
        Read(value.AsSpan(start.Length));
        return value;
    }

    public void Skip(long count)
    {
        while (count > 0 && !IsDoubtful)
        {
            count -= Take(count).Length;
        }
    }

    private FileSlice Take(long most)
    {
        if (current.IsEmpty && Require(next < pieces.Count))
        {
            current = pieces[next];
            next++;
        }

        var taken = current.AtMost(most);
        current = current.After(taken);
        return taken;
    }
}
