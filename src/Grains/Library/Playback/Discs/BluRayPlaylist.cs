using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Lada.Grains.Library.Playback.Discs;

/// <param name="Name">The five digits that its file in the STREAM folder is named by.</param>
internal sealed record BluRayClip(string Name, double Duration);

/// <summary>An MPLS file: the clips that one of a Blu-ray's titles plays in a row.</summary>
internal sealed record BluRayPlaylist(List<BluRayClip> Clips)
{
    private const double TicksPerSecond = 45_000;

    // Places in the file, in its list of clips, and in a clip's entry after that entry's length.
    private const int ListAddress = 8;
    private const int ClipCount = 6;
    private const int FirstClip = 10;
    private const int NameLength = 5;
    private const int InTime = 12;
    private const int OutTime = 16;
    private const int ShortestEntry = 20;

    public double Duration => Clips.Sum(clip => clip.Duration);

    /// <summary>A menu's background repeats one clip for hours.</summary>
    public bool IsLoop => Clips.DistinctBy(clip => clip.Name).Count() * 2 <= Clips.Count;

    /// <summary>Null if the bytes are no whole playlist.</summary>
    public static BluRayPlaylist? Parse(ReadOnlySpan<byte> file)
    {
        if (file.Length < ListAddress + sizeof(uint) || !file.StartsWith("MPLS"u8))
        {
            return null;
        }

        var start = ReadUInt32BigEndian(file[ListAddress..]);
        if (start > file.Length - FirstClip)
        {
            return null;
        }

        var list = file[(int)start..];
        var count = ReadUInt16BigEndian(list[ClipCount..]);
        var rest = list[FirstClip..];
        var clips = new List<BluRayClip>();
        while (clips.Count < count)
        {
            var length = rest.Length < sizeof(ushort) ? 0 : ReadUInt16BigEndian(rest);
            if (length < ShortestEntry || rest.Length < sizeof(ushort) + length)
            {
                return null;
            }

            var entry = rest.Slice(sizeof(ushort), length);
            var ticks = (long)ReadUInt32BigEndian(entry[OutTime..]) - ReadUInt32BigEndian(entry[InTime..]);
            clips.Add(
                new BluRayClip(Encoding.ASCII.GetString(entry[..NameLength]), Math.Max(0, ticks) / TicksPerSecond));
            rest = rest[(sizeof(ushort) + length)..];
        }

        return clips.Count == 0 ? null : new BluRayPlaylist(clips);
    }
}
