namespace Lada.Grains.Library.Media.Headers.Mp4;

/// <summary>One trak box.</summary>
internal sealed class Mp4Track
{
    private const int EnabledFlag = 1;
    private const int FirstIsoLanguage = 0x400;
    private const int NoLanguage = 0x7FFF;

    // QuickTime's own numbers for languages, as ffmpeg spells them.
    private static readonly string[] MacLanguages =
        ["eng", "fra", "ger", "ita", "dut", "sve", "spa", "dan", "por", "nor", "heb", "jpn", "ara", "fin", "gre"];

    private readonly int index;
    private readonly Box header;
    private readonly FileSlice mediaFields;
    private readonly int mediaTimeSize;

    public Mp4Track(Box track, int index)
    {
        this.index = index;
        Parts = track.Children();
        header = Parts["tkhd"];
        Id = header.Body.BigEndian(header.HasLongTimes ? 20 : 12, 4);

        var media = Parts["mdia"].Children();
        mediaTimeSize = media["mdhd"].HasLongTimes ? 8 : 4;
        mediaFields = media["mdhd"].Body.From(4 + (2 * mediaTimeSize));
        Handler = media["hdlr"].Body.Code(8);
        Tables = media["minf"].Children()["stbl"].Children();
    }

    public long Id { get; }

    /// <summary>What it holds, such as "vide" or "soun".</summary>
    public string Handler { get; }

    public BoxList Parts { get; }

    /// <summary>The boxes of its sample table.</summary>
    public BoxList Tables { get; }

    public long Timescale => mediaFields.BigEndian(0, 4);

    /// <summary>True if a display matrix keeps the picture's rows level, though perhaps upside down.</summary>
    public static bool IsLevel(FileSlice matrix) => matrix.BigEndian(4, 4) == 0 && matrix.BigEndian(12, 4) == 0;

    public bool IsTurned()
    {
        var matrix = header.Body.From(header.HasLongTimes ? 52 : 40);
        if (IsLevel(matrix))
        {
            return false;
        }

        // Any angle but a quarter turn is left to ffprobe's rounding.
        return matrix.Require(matrix.BigEndian(0, 4) == 0 && matrix.BigEndian(16, 4) == 0);
    }

    public List<long> ChapterTrackIds()
    {
        var ids = new List<long>();
        var rest = Parts["tref"].Children()["chap"].Body;
        while (!rest.IsEmpty && rest.Require(ids.Count < FactsBuilder.MostStreams))
        {
            ids.Add(rest.BigEndian(0, 4));
            rest = rest.From(4);
        }

        return ids;
    }

    /// <summary>Where a run of its samples begins in the file.</summary>
    /// <param name="chunk">From 0.</param>
    public long ChunkOffset(int chunk)
    {
        var longOffsets = Tables["co64"];
        return longOffsets.Exists
            ? longOffsets.Body.BigEndian(8 + (8L * chunk), 8)
            : Tables["stco"].Body.BigEndian(8 + (4L * chunk), 4);
    }

    /// <summary>Null for a data track, such as a time code or a camera's sensors.</summary>
    public MediaStream? ReadStream(FileSlice content)
    {
        if (Handler is "tmcd" or "meta" or "hint")
        {
            return null;
        }

        var descriptions = Tables["stsd"].Children(skipped: 8).All;
        var stream = descriptions.Count == 1 ? Mp4Codecs.Read(descriptions[0], this, index, content) : null;
        if (stream is null)
        {
            content.MarkDoubtful();
            return null;
        }

        return stream with
        {
            Language = FactsBuilder.LanguageOf(ReadLanguage()),
            IsDefault = (header.Body.Byte(3) & EnabledFlag) != 0,
            IsForced = Parts["udta"].Children().All.Exists(IsForcedRole),
        };
    }

    private static bool IsForcedRole(Box box) =>
        box.Type == "kind" && box.Body.Has("urn:mpeg:dash:role:2011\0forced-subtitle"u8, at: 4);

    private string? ReadLanguage()
    {
        var code = (int)mediaFields.BigEndian(4 + mediaTimeSize, 2);
        if (code == NoLanguage)
        {
            return null;
        }

        if (code < FirstIsoLanguage)
        {
            return mediaFields.Require(code < MacLanguages.Length) ? MacLanguages[code] : null;
        }

        return new string([Letter(code >> 10), Letter(code >> 5), Letter(code)]);

        static char Letter(int bits) => (char)('a' - 1 + (bits & 0x1F));
    }
}
