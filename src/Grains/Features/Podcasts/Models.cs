using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Podcasts;

/// <summary>A podcast as lists show it.</summary>
/// <param name="Sources">The ids of the sources that have filled its folder, removed ones too.</param>
/// <param name="Cover">Its mirrored cover, or else its folder's picture.</param>
/// <param name="AnyFile">For the cover that a recording may hold.</param>
[GenerateSerializer, Immutable, Alias("podcast-card")]
internal sealed record PodcastCard(
    string Folder,
    string[] Sources,
    FeedHead Head,
    int FileCount,
    DateTime Updated,
    PictureFile? Cover,
    string? AnyFile)
{
    public string Id => Sources.FirstOrDefault() ?? PodcastFolders.IdOf(Folder);

    public string Title => Head.Title ?? PodcastFolders.TitleOf(Folder);

    public string CoverStamp() => Digest.Of($"cover {Cover?.Path ?? AnyFile} {Cover?.Stamp}");
}

/// <summary>A file to play. Stored as JSON.</summary>
/// <param name="Duration">0 if unknown.</param>
[GenerateSerializer, Immutable, Alias("podcast-audio")]
internal sealed record Audio(string Path, long Size, double Duration, List<Chapter> Chapters);

/// <summary>The video that an episode takes its sponsor segments from.</summary>
/// <param name="Video">Null if none was found, or an admin has said that there is none.</param>
[GenerateSerializer, Immutable, Alias("episode-video")]
internal sealed record EpisodeVideo(string Episode, string? Video, string? Title, double Duration, bool IsCorrected, string? CutFor)
{
    /// <summary>In seconds. Sites round a length to whole ones, and encoders pad.</summary>
    public const double SameLength = 2;

    public bool HasLengthOf(Audio audio) => Duration > 0 && Math.Abs(Duration - audio.Duration) <= SameLength;
}

[GenerateSerializer, Immutable, Alias("podcast-episode")]
internal sealed record PodcastEpisode(string Id, string Title, DateTimeOffset Date, Audio Original)
{
    /// <summary>Null for a recording that no feed has listed.</summary>
    [Id(0)] public string? EntryId { get; init; }

    [Id(1)] public EpisodeFacts Facts { get; init; } = new();

    [Id(2)] public string? PicturePath { get; init; }

    /// <summary>HTML, with $SERVER in it. Null in lists that do not show it.</summary>
    [Id(3)] public string? Notes { get; init; }

    [Id(4)] public EpisodeVideo? Match { get; init; }

    /// <summary>The sponsors in the original.</summary>
    [Id(5)] public IReadOnlyList<TimeRange> Sponsors { get; init; } = [];

    /// <summary>The copy without the sponsors, if that is served.</summary>
    [Id(6)] public Audio? Copy { get; init; }

    [Id(7)] public DateTimeOffset? HeldSince { get; init; }

    /// <summary>Null if it is in the feed.</summary>
    [Id(8)] public DateTimeOffset? HeldUntil { get; init; }

    /// <summary>The id of its item.</summary>
    [Id(9)] public required string Item { get; init; }

    /// <summary>It is one of a folder of numbered recordings, which are heard from the first one on.</summary>
    [Id(10)] public bool IsOfSerial { get; init; }

    /// <summary>It has left its feed.</summary>
    [Id(11)] public bool IsOnlyHere { get; init; }

    public string PictureStamp() => Digest.Of($"episode {PicturePath}");

    public Audio Served() => Copy ?? Original with { Chapters = ChapterMarks.WithSkips(Original.Chapters, Sponsors, Title) };

    public IReadOnlyList<TimeRange> Skips() => Copy is null ? Sponsors : [];
}

/// <param name="Source">The one that fills it now, if any.</param>
/// <param name="Stamp">Changes whenever its feed would.</param>
[GenerateSerializer, Immutable, Alias("podcast-view")]
internal sealed record PodcastView(PodcastCard Card, Paged<PodcastEpisode> Episodes, string? Source, bool HasChannel, string Stamp);

[GenerateSerializer, Immutable, Alias("podcast-hit")]
internal sealed record EpisodeHit(PodcastCard Card, PodcastEpisode Episode);
