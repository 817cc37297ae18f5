using Lada.Grains.Library.Media.Headers.Audio;
using Lada.Grains.Library.Media.Headers.Matroska;
using Lada.Grains.Library.Media.Headers.Mp4;

namespace Lada.Grains.Library.Media.Headers;

/// <summary>Chooses the reader by a file's first bytes, as ffprobe does.</summary>
internal static class HeaderFormats
{
    public static MediaFacts? Read(HeaderFile file, string name)
    {
        var content = file.Content;
        var facts = new FactsBuilder();
        if (content.StartsWith([0x1A, 0x45, 0xDF, 0xA3]))
        {
            MatroskaReader.Read(content, facts);
        }
        else if (content.Has("ftyp"u8, at: 4))
        {
            Mp4Reader.Read(content, facts);
        }
        else if (content.StartsWith("fLaC"u8))
        {
            FlacReader.Read(content, facts);
        }
        else if (content.StartsWith("OggS"u8))
        {
            OggReader.Read(content, facts);
        }
        else if (content.StartsWith("RIFF"u8) && content.Has("WAVE"u8, at: 8))
        {
            WavReader.Read(content, facts);
        }
        else if (content.StartsWith("ID3"u8) || Mp3Reader.IsNamedMp3(name))
        {
            // An MP3 without a tag has no signature, so only its name makes it worth trying.
            Mp3Reader.Read(content, facts);
        }

        return file.IsDoubtful ? null : facts.Build();
    }
}
