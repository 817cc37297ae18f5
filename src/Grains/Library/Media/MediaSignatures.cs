using System.Text;

namespace Lada.Grains.Library.Media;

/// <summary>Tells from its first bytes whether a file can be video or sound, without starting ffprobe.</summary>
internal static class MediaSignatures
{
    public static bool IsKnown(ReadOnlySpan<byte> start) => start switch
    {
        [0x1A, 0x45, 0xDF, 0xA3, ..] => true, // Matroska and WebM
        [0xB7, 0xD8, 0x00, 0x20, ..] => true, // Windows Media Center
        [0x2E, 0x52, 0x4D, 0x46, ..] => true, // RealMedia
        [0x30, 0x26, 0xB2, 0x75, ..] => true, // Windows Media
        [0x00, 0x00, 0x01, 0xBA or 0xB3, ..] => true, // MPEG program streams
        [0x47, ..] or [_, _, _, _, 0x47, ..] => true, // MPEG transport streams, with or without a time code
        [0xFF, >= 0xE0, ..] => true, // MP3 and AAC frames
        [0x0B, 0x77, ..] or [0x7F, 0xFE, 0x80, 0x01, ..] => true, // AC-3 and DTS frames
        { Length: >= 8 } => IsBox(start[4..8]) || HasLabel(start) || HasRareLabel(start),
        _ => false,
    };

    private static bool IsBox(ReadOnlySpan<byte> name) =>
        name.SequenceEqual("ftyp"u8) || name.SequenceEqual("styp"u8) || name.SequenceEqual("moov"u8) || name.SequenceEqual("mdat"u8)
        || name.SequenceEqual("free"u8) || name.SequenceEqual("wide"u8);

    private static bool HasLabel(ReadOnlySpan<byte> start) =>
        start.StartsWith("ID3"u8) || start.StartsWith("OggS"u8) || start.StartsWith("fLaC"u8) || start.StartsWith("RIFF"u8)
        || start.StartsWith("RF64"u8) || start.StartsWith("FLV"u8) || start.StartsWith("FORM"u8) || start.StartsWith("wvpk"u8);

    // Monkey's Audio, DSD, Musepack, TAK, True Audio, Core Audio, Wave64, Sun's format and AMR.
    private static bool HasRareLabel(ReadOnlySpan<byte> start) => Encoding.Latin1.GetString(start[..4])
        is "MAC " or "DSD " or "FRM8" or "MPCK" or ['M', 'P', '+', _] or "tBaK" or "TTA1" or "caff" or "riff" or ".snd"
        or "#!AM";
}
