using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>Makes the most of a video with no info.json, from its name and the tags that --embed-metadata writes.</summary>
internal static class UndescribedVideo
{
    public static VideoFacts From(string stem, long fingerprint, MediaFacts? probed)
    {
        string? Tag(string name) => probed?.Tags.GetValueOrDefault(name);

        var (id, title) = VideoNames.Read(stem);
        var source = InfoJsonMeaning.WebAddress(Tag("purl")) ?? InfoJsonMeaning.WebAddress(Tag("comment"));
        var linked = YoutubeLink.Parse(source) is { Kind: LinkKind.Video } link ? link.Id : null;
        return new VideoFacts
        {
            // With no folder in it, so that a rebuilt database gives a moved video the same address.
            Id = linked ?? id ?? $"file-{Digest.Of($"{fingerprint} {stem}")}",
            IdSource = linked is null ? SourceOf(id) : IdSource.Certain,
            Title = Prose.Line(Tag("title")) ?? title,
            Published = InfoJsonMeaning.DayOf(Tag("date")),
            Duration = probed?.Duration ?? 0,
            Width = probed?.Width ?? 0,
            Height = probed?.Height ?? 0,
            AudioOnly = probed is { Width: 0 },
            Details = new VideoDetails(
                Prose.Paragraphs(Tag("description") ?? Tag("synopsis")),
                source,
                Likes: null,
                Tags: [],
                probed?.Chapters ?? [],
                probed?.AudioLanguages ?? [],
                Subtitles: []),
        };
    }

    private static IdSource SourceOf(string? idInName)
    {
        if (idInName is null)
        {
            return IdSource.MadeUp;
        }

        return VideoNames.LooksRandom(idInName) ? IdSource.Certain : IdSource.Doubtful;
    }
}
