using Lada.Grains.Library.Media.Headers;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Library.Media.Endings;

/// <summary>Tells whether a file is cut short, with no earlier copy to compare it with. It decodes nothing.</summary>
internal static class FileEndings
{
    // No picture or recording fits into less.
    private const int Shortest = 24;

    private const int TransportPacket = 188;
    private const int TimedTransportPacket = 192;
    private const int DiscSector = 2048;
    private const int IsoDescriptor = 16 * DiscSector;
    private const int ZimHeaderLength = 80;
    private const int ZimChecksumLength = 16;

    /// <exception cref="IOException">The disk has failed. No content causes an exception.</exception>
    public static Ending Read(string realPath) => Read(realPath, Path.GetExtension(realPath));

    /// <summary>The same for a file that does not have its real name yet.</summary>
    public static Ending Read(string realPath, string extension)
    {
        using var file = Disk.OpenRead(realPath);

        // Reading ahead would fill the page cache with the start of every file.
        _ = Libc.Advise(file, 0, 0, Libc.WillReadAtRandom);
        return Read(file, extension.ToLowerInvariant());
    }

    private static Ending Read(SafeFileHandle file, string extension)
    {
        using var headers = HeaderFile.Open(file);
        var ending = Of(headers.Content, extension);
        if (!headers.IsDoubtful)
        {
            return ending;
        }

        // A file of very many boxes or chunks has passed the limits for headers.
        using var whole = HeaderFile.OpenWhole(file);
        ending = Of(whole.Content, extension);
        return whole.IsDoubtful ? Ending.Unknown : ending;
    }

    private static Ending Of(FileSlice file, string extension)
    {
        if (file.Length < Shortest)
        {
            return Ending.Cut;
        }

        return file switch
        {
            _ when file.StartsWith([0x1A, 0x45, 0xDF, 0xA3]) => ChunkEndings.OfMatroska(file),
            _ when ChunkEndings.IsMp4(file) => ChunkEndings.OfMp4(file),
            _ when file.StartsWith("RIFF"u8) || file.StartsWith("FORM"u8) => ChunkEndings.OfRiff(file),
            _ when file.StartsWith([0x30, 0x26, 0xB2, 0x75]) => ChunkEndings.OfAsf(file),
            _ when file.StartsWith([0xFF, 0xD8, 0xFF]) => PictureEndings.OfJpeg(file),
            _ when file.StartsWith([0x89, 0x50, 0x4E, 0x47]) => PictureEndings.OfPng(file),
            _ when file.StartsWith("II*\0"u8) || file.StartsWith("MM\0*"u8) => new TiffEnding(file).Read(),
            _ when file.StartsWith("OggS"u8) => SoundEndings.OfOgg(file),
            _ when extension == ".flac" => FlacEnding.Read(file),
            _ when extension == ".mp3" => SoundEndings.OfMp3(file),
            _ when extension == ".zim" => OfZim(file),
            _ when extension is ".iso" or ".img" => OfDiscImage(file),
            _ when extension == ".vob" => OfPackets(file, DiscSector),
            _ when IsTransportStream(file, start: 0, TransportPacket) => OfPackets(file, TransportPacket),
            _ when IsTransportStream(file, start: 4, TimedTransportPacket) => OfPackets(file, TimedTransportPacket),
            _ => Ending.Unknown,
        };
    }

    private static bool IsTransportStream(FileSlice file, int start, int packet) =>
        Enumerable.Range(0, 4).All(number => file.Has("G"u8, start + (number * packet)));

    // These formats state no length, so a cut between two packets does not show.
    private static Ending OfPackets(FileSlice file, int packet) => file.Length % packet == 0 ? Ending.Unknown : Ending.Ragged;

    private static Ending OfDiscImage(FileSlice file)
    {
        if (file.Length < IsoDescriptor + DiscSector || !file.Has("\u0001CD001"u8, IsoDescriptor))
        {
            return OfPackets(file, DiscSector);
        }

        var sectors = file.LittleEndian(IsoDescriptor + 80, 4);
        return file.Length < sectors * DiscSector ? Ending.Cut : Ending.Whole;
    }

    // The oldest files have no checksum, and their list of media types begins in its place.
    private static Ending OfZim(FileSlice file)
    {
        if (!file.StartsWith("ZIM\u0004"u8))
        {
            return Ending.Unknown;
        }

        if (file.Length < ZimHeaderLength)
        {
            return Ending.Cut;
        }

        if (file.LittleEndian(56, 8) < ZimHeaderLength)
        {
            return Ending.Unknown;
        }

        return file.Length - ZimChecksumLength < file.LittleEndian(72, 8) ? Ending.Cut : Ending.Whole;
    }
}
