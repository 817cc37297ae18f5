using Lada.Grains.Library.Media;
using Lada.Grains.Library.Media.Headers;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>
/// Makes the most of a video with no info.json. Each fact comes from the first of these that has it: Tube Archivist's
/// tag, the NFO file, the other tags, the name and the folders.
/// </summary>
/// <param name="folders">The names from the library's top down to the video's folder.</param>
internal sealed class UndescribedVideo(string stem, string[] folders, MediaFacts? probed, WorkMetadata nfo)
{
    public const string MadeUpPrefix = "file-";

    // Pinchflat and ytdl-sub give these to every video.
    private static readonly string[] EmptyGenres = ["YouTube", "ytdl-sub"];

    private readonly NamedVideo named = NamedVideo.Read(stem);

    public VideoFacts ToFacts(long fingerprint)
    {
        var folder = VideoFolder.Read(folders, named);
        var source = InfoJsonMeaning.WebAddress(Tag("purl")) ?? InfoJsonMeaning.WebAddress(Tag("comment"));
        var description = Prose.Paragraphs(nfo.Plot ?? Tag("description") ?? Tag("synopsis"));

        // ytdl-sub begins the plot with the video's address. Others may link to another video there, so it comes last.
        var firstLine = description?.Split('\n')[0].Trim();
        var plotId = firstLine?.Contains(' ', StringComparison.Ordinal) == false ? VideoLinkedBy(firstLine) : null;
        var id = NfoId() ?? VideoLinkedBy(source) ?? (named.IdSource == IdSource.Certain ? named.Id : plotId);
        if (id is not null && id == plotId)
        {
            source ??= InfoJsonMeaning.WebAddress(firstLine);
            description = Prose.Paragraphs(description![firstLine!.Length..]);
        }

        var published = nfo.Date?.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc)
            ?? InfoJsonMeaning.DayOf(Tag("date"))
            ?? named.Published
            ?? folder.Published;
        var channelName = StatedChannelName();
        var facts = new VideoFacts
        {
            // With no folder in it, so that a rebuilt database gives a moved video the same address.
            Id = id ?? named.Id ?? MadeUpPrefix + Digest.Of($"{fingerprint} {stem}"),
            IdSource = id is null ? named.IdSource : IdSource.Certain,
            Title = StatedTitle(published) ?? TitleInName(folder.Name),
            Channel = folder.Channel is { } channel ? channel with { Title = channelName ?? channel.Title } : null,
            ChannelName = channelName,
            Published = published,
            Duration = probed?.Duration ?? 0,
            Width = probed?.Width ?? 0,
            Height = probed?.Height ?? 0,
            AudioOnly = probed is { Width: 0 },
            Details = new VideoDetails(
                description,
                source,
                Likes: null,
                Genres(),
                probed?.Chapters ?? [],
                probed?.AudioLanguages ?? [],
                Subtitles: []),
        };
        return TubeArchivistTag.Apply(Tag(TagNames.TubeArchivist), facts);
    }

    private static string? VideoLinkedBy(string? address) =>
        YoutubeLink.Parse(address) is { Kind: LinkKind.Video } link ? link.Id : null;

    private string? Tag(string name) => probed?.Tags.GetValueOrDefault(name);

    // Pinchflat says "youtube" for every site.
    private string? NfoId()
    {
        if (nfo.IdAt(Providers.Youtube) is { } id)
        {
            return Ids.From(id);
        }

        return nfo.Ids.Select(other => other.Value)
            .FirstOrDefault(value => YoutubeLink.IsVideoId(value) && VideoNames.LooksRandom(value));
    }

    // ytdl-sub puts the date before the title.
    private string? StatedTitle(DateTime? published)
    {
        var title = nfo.Title ?? Prose.Line(Tag("title"));
        var prefix = FormattableString.Invariant($"{published:yyyy-MM-dd} - ");
        return title?.StartsWith(prefix, StringComparison.Ordinal) == true ? title[prefix.Length..] : title;
    }

    // Templates often repeat the channel after the date, as in "20200916 Garage - Parking Light".
    private string TitleInName(string? channel)
    {
        var parts = named.Title.Split(" - ", 2);
        var repeatsChannel = parts.Length == 2 && named.Published is not null && channel is not null
            && Folding.Letters(parts[0]) == Folding.Letters(channel);
        return repeatsChannel ? parts[1] : named.Title;
    }

    // yt-dlp writes the uploader as the artist, except for a track of an album.
    private string? StatedChannelName() =>
        nfo.ShowTitle ?? Prose.Line(Tag("show")) ?? (Tag("album") is null ? Prose.Line(Tag("artist")) : null);

    private List<string> Genres()
    {
        var genres = nfo.Genres.Count > 0 ? nfo.Genres : Tag("genre")?.Split([';', ',']) ?? [];
        return [.. genres.Select(genre => Prose.Line(genre)).OfType<string>().Except(EmptyGenres)];
    }
}
