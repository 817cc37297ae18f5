using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Media.Headers.Matroska;

/// <summary>Reads the tags of the file, and those that replace the title or language of a track or chapter.</summary>
internal static class MatroskaTags
{
    /// <param name="trackIds">One for each of the streams in <paramref name="facts"/>.</param>
    public static void Read(Ebml tags, List<long> trackIds, FactsBuilder facts)
    {
        foreach (var tag in tags.Children().Where(child => child.Id == ElementId.Tag))
        {
            var targets = tag.Child(ElementId.Targets);
            if (targets.Child(ElementId.TagAttachmentUid).Number() != 0)
            {
                continue;
            }

            var chapterId = targets.Child(ElementId.TagChapterUid).Number();
            var trackId = targets.Child(ElementId.TagTrackUid).Number();
            if (chapterId != 0)
            {
                ReadForChapter(tag, facts.Chapters.FindIndex(chapter => chapter.Id == chapterId), facts.Chapters);
            }
            else if (trackId != 0)
            {
                ReadForStream(tag, trackIds.IndexOf(trackId), facts.Streams);
            }
            else if (targets.Child(ElementId.TargetType).Id == ElementId.None)
            {
                // ffprobe would put a target's type before each name, as in ALBUM/TITLE, and no such name is wanted.
                ReadForFile(tag, facts.Tags);
            }
        }
    }

    private static void ReadForChapter(Ebml tag, int index, List<ChapterMark> chapters)
    {
        foreach (var field in FieldsOf(tag))
        {
            if (index >= 0 && field.Name == "title")
            {
                chapters[index] = chapters[index] with { Title = field.Value.Text() };
            }
        }
    }

    private static void ReadForStream(Ebml tag, int index, List<MediaStream> streams)
    {
        foreach (var field in FieldsOf(tag))
        {
            if (index < 0 || field.Name is not ("title" or "language"))
            {
                continue;
            }

            var value = field.Value.Text();
            streams[index] = field.Name == "title"
                ? streams[index] with { Title = Prose.Line(value) }
                : streams[index] with { Language = FactsBuilder.LanguageOf(value) };
        }
    }

    private static void ReadForFile(Ebml tag, Dictionary<string, string> tags)
    {
        foreach (var field in FieldsOf(tag))
        {
            var name = field.Name == "part_number" ? "track" : field.Name;
            if (!TagNames.IsWanted(name))
            {
                continue;
            }

            if (field.Value.Text() is { } value)
            {
                tags[name] = value;
            }
            else
            {
                tags.Remove(name);
            }
        }
    }

    private static IEnumerable<Field> FieldsOf(Ebml tag)
    {
        foreach (var field in tag.Children())
        {
            if (field.Id != ElementId.SimpleTag || field.Child(ElementId.TagName).Text() is not { } name)
            {
                continue;
            }

            // ffprobe adds the language to the name of a translation, as in TITLE-ger.
            var hasLanguage = field.Child(ElementId.TagLanguage).Text() is not (null or "" or "und");
            if (!hasLanguage || field.Child(ElementId.TagDefault).Number() != 0)
            {
                yield return new Field(name.ToLowerInvariant(), field.Child(ElementId.TagString));
            }
        }
    }

    /// <param name="Name">In lower case.</param>
    private readonly record struct Field(string Name, Ebml Value);
}
