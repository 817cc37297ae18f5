namespace Lada.Grains.Library.Media.Headers.Audio;

/// <summary>Reads the metadata blocks of FLAC (RFC 9639).</summary>
internal static class FlacReader
{
    private const int StreamInfoBlock = 0;
    private const int CommentBlock = 4;
    private const int CueSheetBlock = 5;
    private const int PictureBlock = 6;
    private const int LastBlockFlag = 0x80;
    private const int StreamInfoLength = 34;
    private const int FrameSync = 0xFFF8;

    public static int ChannelsOf(FileSlice streamInfo) => ((streamInfo.Byte(12) >> 1) & 7) + 1;

    public static void Read(FileSlice content, FactsBuilder facts)
    {
        var rest = content.From(4);
        var streamInfo = rest.Slice(4, StreamInfoLength);
        content.Require((rest.Byte(0) & ~LastBlockFlag) == StreamInfoBlock);
        content.Require(rest.BigEndian(1, 3) == StreamInfoLength);
        double sampleRate = streamInfo.BigEndian(10, 3) >> 4;
        var samples = streamInfo.BigEndian(13, 5) & 0xF_FFFF_FFFF;
        facts.Duration = samples / sampleRate;
        facts.AddSound("flac", ChannelsOf(streamInfo));

        var isLast = false;
        while (!isLast && !rest.IsEmpty)
        {
            var type = rest.Byte(0) & ~LastBlockFlag;
            isLast = (rest.Byte(0) & LastBlockFlag) != 0;
            var block = rest.Slice(4, rest.BigEndian(1, 3));
            facts.HasCover |= type == PictureBlock;
            if (type == CommentBlock)
            {
                VorbisComments.Read(new PieceReader([block]), facts);
            }
            else if (type == CueSheetBlock)
            {
                ReadCueSheet(block, sampleRate, facts);
            }

            rest = rest.After(block);
        }

        // The last bit says whether the frames vary in length.
        content.Require((rest.BigEndian(0, 2) & ~1) == FrameSync);
    }

    // ffprobe makes a chapter of each track of the CD, with its recording code as the title.
    private static void ReadCueSheet(FileSlice sheet, double sampleRate, FactsBuilder facts)
    {
        const int TrackLength = 36;
        const int IndexPointLength = 12;

        // The last track only marks the end.
        var trackCount = sheet.Byte(395) - 1;
        sheet.Require(trackCount > 0 && facts.Chapters.Count == 0);
        var rest = sheet.From(396);
        for (var i = 0; i < trackCount && !rest.IsEmpty; i++)
        {
            var start = rest.BigEndian(0, 8) / sampleRate;
            var indexPoints = rest.Byte(TrackLength - 1);
            sheet.Require(start >= 0 && indexPoints > 0);
            facts.Chapters.Add(new ChapterMark(rest.Byte(8), start, rest.Slice(9, 12).Text()));
            rest = rest.From(TrackLength + (indexPoints * IndexPointLength));
        }
    }
}
