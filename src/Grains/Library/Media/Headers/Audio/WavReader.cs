namespace Lada.Grains.Library.Media.Headers.Audio;

/// <summary>Reads a WAV file of uncompressed sound.</summary>
internal static class WavReader
{
    private const int ChunkHeaderLength = 8;
    private const int IntegerFormat = 1;
    private const int FloatFormat = 3;
    private const int ExtensibleFormat = 0xFFFE;

    public static void Read(FileSlice content, FactsBuilder facts)
    {
        var format = content.Empty;
        var sound = content.Empty;
        var id3 = new Id3v2Tag(facts);
        var hasOwnTags = false;
        foreach (var chunk in Chunks(content.From(12)))
        {
            switch (chunk.Id)
            {
                case "fmt " when format.IsEmpty:
                    format = chunk.Body;
                    break;
                case "data":
                    sound = chunk.Body;
                    break;
                case "LIST" when chunk.Body.StartsWith("INFO"u8):
                    hasOwnTags |= chunk.Body.Length > 4;
                    ReadInfo(chunk.Body.From(4), facts.Tags);
                    break;
                case "bext":
                    hasOwnTags = true;
                    ReadBroadcastFields(chunk.Body, facts.Tags);
                    break;
                case "id3 " or "ID3 ":
                    id3.Read(chunk.Body);
                    break;
                case "cue ":
                    // ffprobe makes chapters of an editor's marks.
                    content.Require(chunk.Body.LittleEndian(0, 4) == 0);
                    break;
            }
        }

        // ffprobe drops the ID3 tag of a file that has tags of its own.
        var target = hasOwnTags ? facts.FullerTags : facts.Tags;
        foreach (var tag in id3.Tags())
        {
            target.TryAdd(tag.Key, tag.Value);
        }

        ReadSound(format, sound, facts);
    }

    private static IEnumerable<Chunk> Chunks(FileSlice range)
    {
        while (!range.IsEmpty && range.Length >= ChunkHeaderLength)
        {
            var body = range.Slice(ChunkHeaderLength, range.LittleEndian(4, 4));
            yield return new Chunk(range.Code(0), body);

            // Each chunk begins at an even offset.
            range = range.After(body);
            range = range.From(Math.Min(body.Length % 2, range.Length));
        }
    }

    private static void ReadSound(FileSlice format, FileSlice sound, FactsBuilder facts)
    {
        var formatTag = format.LittleEndian(0, 2);
        var encoding = formatTag == ExtensibleFormat ? format.LittleEndian(24, 4) : formatTag;
        var channels = (int)format.LittleEndian(2, 2);
        var sampleRate = format.LittleEndian(4, 4);
        var bytesPerFrame = format.LittleEndian(12, 2);
        var bits = format.LittleEndian(14, 2);
        var codec = (encoding, bits) switch
        {
            (IntegerFormat, 8) => "pcm_u8",
            (IntegerFormat, 16) => "pcm_s16le",
            (IntegerFormat, 24) => "pcm_s24le",
            (IntegerFormat, 32) => "pcm_s32le",
            (FloatFormat, 32) => "pcm_f32le",
            (FloatFormat, 64) => "pcm_f64le",
            _ => null,
        };
        if (codec is null || bytesPerFrame != channels * bits / 8 || IsDisguised(sound))
        {
            return;
        }

        facts.AddSound(codec, channels);
        facts.Duration = (double)sound.Length / bytesPerFrame / sampleRate;
    }

    // DTS from a CD and Dolby for a digital output both claim to be plain samples.
    private static bool IsDisguised(FileSlice sound)
    {
        var start = sound.AtMost(4096).Bytes();
        ReadOnlySpan<byte> dtsOnCd = [0xFF, 0x1F, 0x00, 0xE8];
        ReadOnlySpan<byte> dts = [0xFE, 0x7F, 0x01, 0x80];
        ReadOnlySpan<byte> burst = [0x72, 0xF8, 0x1F, 0x4E];
        return start.IndexOf(dtsOnCd) >= 0 || start.IndexOf(dts) >= 0 || start.IndexOf(burst) >= 0;
    }

    private static void ReadInfo(FileSlice list, Dictionary<string, string> tags)
    {
        foreach (var chunk in Chunks(list))
        {
            var name = chunk.Id switch
            {
                "INAM" => "title",
                "IART" => "artist",
                "IPRD" => "album",
                "ICRD" => "date",
                "IGNR" => "genre",
                "ICMT" => "comment",
                "IPRT" or "ITRK" => "track",
                _ => null,
            };
            if (name is not null)
            {
                tags[name] = chunk.Body.LegacyText();
            }
        }
    }

    private static void ReadBroadcastFields(FileSlice fields, Dictionary<string, string> tags)
    {
        Add("comment", at: 0, length: 256);
        Add("date", at: 320, length: 10);
        Add("creation_time", at: 330, length: 8);

        void Add(string name, int at, int length)
        {
            var value = fields.Slice(at, length).LegacyText();
            if (value.Length > 0)
            {
                tags[name] = value;
            }
        }
    }

    private readonly record struct Chunk(string Id, FileSlice Body);
}
