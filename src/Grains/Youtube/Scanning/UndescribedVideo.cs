using Lada.Grains.Files;
using Lada.Grains.Programs;
using Lada.Grains.Text;

namespace Lada.Grains.Youtube.Scanning;

/// <summary>Makes the most of a video with no info.json, from its name and the tags that --embed-metadata writes.</summary>
internal static class UndescribedVideo
{
    private const int SampleSize = 32 * 1024;

    public static VideoFacts From(string stem, string realPath, MediaFacts? probed)
    {
        string? Tag(string name) => probed?.Tags.GetValueOrDefault(name);

        var (id, title) = VideoNames.Read(stem);
        var source = InfoJsonMeaning.WebAddress(Tag("purl")) ?? InfoJsonMeaning.WebAddress(Tag("comment"));
        var linked = YoutubeLink.Parse(source) is { Kind: LinkKind.Video } link ? link.Id : null;
        return new VideoFacts
        {
            Id = linked ?? id ?? IdFromContent(realPath),
            Title = Prose.Line(Tag("title")) ?? title,
            Published = InfoJsonMeaning.DayOf(Tag("date")),
            Duration = probed?.Duration ?? 0,
            Width = probed?.Width ?? 0,
            Height = probed?.Height ?? 0,
            AudioOnly = probed is { Width: 0 },
            Details = new VideoDetails(
                Prose.Paragraphs(Tag("description") ?? Tag("synopsis")), source, Likes: null, Tags: [], probed?.Chapters ?? [], probed?.AudioLanguages ?? [], Subtitles: []),
        };
    }

    // From the bytes and not the path, so that the video keeps its address when it is moved or renamed.
    private static string IdFromContent(string path)
    {
        using var file = Disk.OpenRead(path);
        var size = RandomAccess.GetLength(file);
        byte[] sample =
        [
            .. BitConverter.GetBytes(size),
            .. Disk.Read(file, new byte[SampleSize]),
            .. Disk.Read(file, new byte[SampleSize], size / 2),
            .. Disk.Read(file, new byte[SampleSize], Math.Max(0, size - SampleSize)),
        ];
        return $"file-{Digest.Of(sample)}";
    }
}
