namespace Lada.Grains.Library.Media.Headers.Matroska;

/// <summary>Reads Matroska and WebM.</summary>
internal static class MatroskaReader
{
    private const double NanosecondsPerSecond = 1e9;
    private const long DefaultTimestampScale = 1_000_000;
    private static readonly DateTime Epoch = new(2001, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private static readonly ElementId[] Sections =
        [ElementId.Info, ElementId.Tracks, ElementId.Chapters, ElementId.Tags, ElementId.Attachments];

    public static void Read(FileSlice content, FactsBuilder facts)
    {
        var header = Ebml.First(content);
        content.Require(header.Child(ElementId.DocType).Text() is "matroska" or "webm");
        content.Require(header.Child(ElementId.DocTypeReadVersion).Number(byDefault: 1) is >= 1 and <= 3);
        var segment = Ebml.First(content.After(header.Body));
        if (!content.Require(segment.Id == ElementId.Segment))
        {
            return;
        }

        var sections = MatroskaSections.Find(segment, Sections);
        ReadInfo(Section(ElementId.Info), facts);
        var trackIds = ReadTracks(Section(ElementId.Tracks), facts);
        ReadChapters(Section(ElementId.Chapters), facts);
        foreach (var tags in sections.Where(section => section.Id == ElementId.Tags))
        {
            MatroskaTags.Read(tags, trackIds, facts);
        }

        // A video can have dozens of fonts attached, and looking at each would cost a read.
        facts.HasCover = !facts.HasVideo && Section(ElementId.Attachments).Children().Any(IsPicture);

        Ebml Section(ElementId id) =>
            sections.FirstOrDefault(section => section.Id == id, Ebml.Absent(content));
    }

    public static double SecondsPerTick(Ebml info) =>
        info.Child(ElementId.TimestampScale).Number(DefaultTimestampScale) / NanosecondsPerSecond;

    private static void ReadInfo(Ebml info, FactsBuilder facts)
    {
        var scale = info.Child(ElementId.TimestampScale).Number(DefaultTimestampScale);
        info.Body.Require(scale is > 0 and <= uint.MaxValue);
        facts.Duration = Math.Round(info.Child(ElementId.Duration).Float() * scale / NanosecondsPerSecond, 6);
        if (info.Child(ElementId.Title).Text() is { } title)
        {
            facts.Tags["title"] = title;
        }

        var date = info.Child(ElementId.DateUtc);
        if (date.Body.Length == 8)
        {
            var microseconds = date.Number() / 1000;
            facts.SetCreationTime(Epoch.AddTicks(microseconds * TimeSpan.TicksPerMicrosecond));
        }
    }

    /// <returns>The id by which tags refer to each stream.</returns>
    private static List<long> ReadTracks(Ebml tracks, FactsBuilder facts)
    {
        var ids = new List<long>();
        foreach (var element in tracks.Children().Where(child => child.Id == ElementId.TrackEntry))
        {
            var entry = new EbmlFields(element);
            var stream = MatroskaTrack.Read(entry, index: ids.Count);
            if (stream is null || ids.Count == FactsBuilder.MostStreams)
            {
                tracks.Body.MarkDoubtful();
                break;
            }

            facts.Streams.Add(stream);
            ids.Add(entry.Child(ElementId.TrackUid).Number());
        }

        return ids;
    }

    // ffprobe runs all editions together, and drops a chapter that does not start after the one before it.
    private static void ReadChapters(Ebml chapters, FactsBuilder facts)
    {
        if (chapters.Body.IsEmpty)
        {
            return;
        }

        var atoms = chapters.Children()
            .Where(child => child.Id == ElementId.EditionEntry)
            .SelectMany(edition => edition.Children())
            .Where(child => child.Id == ElementId.ChapterAtom);
        var ids = new HashSet<long>();
        long latestStart = 0;
        foreach (var atom in atoms)
        {
            var id = atom.Child(ElementId.ChapterUid).Number();
            var start = atom.Child(ElementId.ChapterTimeStart).Number(byDefault: -1);
            if (latestStart > 0 && start <= latestStart)
            {
                continue;
            }

            var end = atom.Child(ElementId.ChapterTimeEnd).Number(byDefault: start);
            var isNew = ids.Add(id);
            atom.Body.Require(id != 0 && isNew && start >= 0 && end >= start);
            facts.Chapters.Add(new ChapterMark(id, start / NanosecondsPerSecond, TitleOf(atom)));
            latestStart = start;
        }
    }

    // Of titles in several languages, ffprobe reports the last.
    private static string? TitleOf(Ebml atom)
    {
        string? title = null;
        foreach (var display in atom.Children().Where(child => child.Id == ElementId.ChapterDisplay))
        {
            title = display.Child(ElementId.ChapString).Text() ?? title;
        }

        return title;
    }

    private static bool IsPicture(Ebml attachment)
    {
        var type = attachment.Id == ElementId.AttachedFile ? attachment.Child(ElementId.FileMediaType).Text() : null;
        return type is "image/jpeg" or "image/png" or "image/gif" or "image/tiff";
    }
}
