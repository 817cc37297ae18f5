using System.Buffers.Binary;

namespace Lada.Tests.Library.Playback.Streaming;

/// <summary>Writes a Blu-ray's subtitles, which ffmpeg can read but not make.</summary>
internal static class PictureTracks
{
    /// <summary>A .sup file for a screen of 128 by 72, with a white box in the middle of its lower half between two times.</summary>
    public static byte[] WhiteBox(double from, double to)
    {
        byte[] place = [0, 32, 0, 48];
        byte[] size = [0, 64, 0, 16];
        byte[] screen = [0, 128, 0, 72, 0x10];
        byte[] row = [0, 0xC0, 64, 1, 0, 0];
        byte[] pixels = [.. Enumerable.Repeat(row, 16).SelectMany(bytes => bytes)];
        return
        [
            .. Segment(from, 0x16, [.. screen, 0, 0, 0x80, 0, 0, 1, 0, 0, 0, 0, .. place]),
            .. Segment(from, 0x17, [1, 0, .. place, .. size]),
            .. Segment(from, 0x14, [0, 0, 1, 235, 128, 128, 255]),
            .. Segment(from, 0x15, [0, 0, 0, 0xC0, 0, 0, (byte)(pixels.Length + size.Length), .. size, .. pixels]),
            .. Segment(from, 0x80, []),
            .. Segment(to, 0x16, [.. screen, 0, 1, 0, 0, 0, 0]),
            .. Segment(to, 0x17, [1, 0, .. place, .. size]),
            .. Segment(to, 0x80, []),
        ];
    }

    private static byte[] Segment(double time, byte type, byte[] body)
    {
        byte[] header = [(byte)'P', (byte)'G', 0, 0, 0, 0, 0, 0, 0, 0, type, 0, (byte)body.Length];
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(2), (int)(time * 90_000));
        return [.. header, .. body];
    }
}
