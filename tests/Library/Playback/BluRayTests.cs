using System.Buffers.Binary;
using System.Text;
using CsCheck;
using Lada.Grains.Library.Playback.Discs;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Tests.Library.Playback;

[Fast]
public sealed class BluRayTests
{
    private static readonly BluRayPlaylist Film = new([new("00007", 3000), new("00002", 2400)]);

    internal static byte[] Write(BluRayPlaylist playlist)
    {
        const int ListStart = 58;
        const int EntryLength = 50;
        var file = new byte[ListStart + 10 + (playlist.Clips.Count * EntryLength)];
        "MPLS0200"u8.CopyTo(file);
        BinaryPrimitives.WriteUInt32BigEndian(file.AsSpan(8), ListStart);
        BinaryPrimitives.WriteUInt16BigEndian(file.AsSpan(ListStart + 6), (ushort)playlist.Clips.Count);
        foreach (var (place, clip) in playlist.Clips.Index())
        {
            var entry = file.AsSpan(ListStart + 10 + (place * EntryLength));
            BinaryPrimitives.WriteUInt16BigEndian(entry, EntryLength - 2);
            Encoding.ASCII.GetBytes($"{clip.Name}M2TS").CopyTo(entry[2..]);
            BinaryPrimitives.WriteUInt32BigEndian(entry[14..], 27_000_000);
            BinaryPrimitives.WriteUInt32BigEndian(entry[18..], (uint)(27_000_000 + (clip.Duration * 45_000)));
        }

        return file;
    }

    [Fact]
    public void A_playlist_gives_its_clips_in_order() =>
        Assert.Equal(Film.Clips, BluRayPlaylist.Parse(Write(Film))!.Clips);

    [Fact]
    public void The_longest_title_is_the_feature_and_menus_and_other_cuts_are_no_extras()
    {
        BluRayPlaylist[] playlists =
        [
            new([.. Enumerable.Repeat(new BluRayClip("00001", 90), 200)]),
            new([new("00007", 3000), new("00008", 100)]),
            Film,
            new([new("00003", 600)]),
            new([new("00004", 8)]),
            new([new("00099", 9000)]),
        ];

        var disc =
            BluRay.Of([Clip(1, 9), Clip(2, 240), Clip(3, 60), Clip(4, 1), Clip(7, 300), Clip(8, 10)], [.. playlists]);

        Assert.Equal(["00007.m2ts", "00002.m2ts"], disc.Feature.Select(file => file.Name));
        Assert.Equal(["00003.m2ts"], disc.Extras.Select(file => file.Name));
    }

    [Fact]
    public void With_no_playlist_the_largest_clip_is_the_feature() =>
        Assert.Equal([Clip(2, 240)], BluRay.Of([Clip(1, 9), Clip(2, 240)], []).Feature);

    [Fact]
    public void A_damaged_playlist_is_refused_or_has_sane_lengths() =>
        Gen.Select(Gen.Int[0, 167], Gen.Byte, Gen.Int[100, 400]).HoldsForAccepted(
        damage =>
        {
            var file = Write(Film);
            file[damage.Item1] = damage.Item2;
            return BluRayPlaylist.Parse(file.AsSpan(0, Math.Min(file.Length, damage.Item3)))?.Clips ?? [];
        },
        clip => Assert.InRange(clip.Duration, 0, 100_000),
        leastAccepted: 250);

    private static FolderEntry Clip(int number, long size) =>
        new($"{number:00000}.m2ts", EntryKind.File, size, default);
}
