using Lada.Grains.Features.Youtube.Cards;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Features.Youtube.Speech;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Youtube;

/// <summary>A video as lists show it. An unknown duration, view count or size is 0.</summary>
/// <param name="PlayPath">The file that the main link plays; for a missing video, where it was last seen.</param>
[GenerateSerializer, Immutable, Alias("video-card")]
internal sealed record VideoCard(
    string Id,
    string Title,
    string ChannelId,
    string ChannelTitle,
    DateTime? Published,
    double Duration,
    long Views,
    int Width,
    int Height,
    bool AudioOnly,
    bool Missing,
    string PlayPath,
    string PictureStamp,
    bool Watched)
{
    /// <summary>What SponsorBlock says to leave out.</summary>
    [Id(0)] public IReadOnlyList<TimeRange> Skips { get; init; } = [];

    /// <summary>Where the caller has stopped; 0 unless it is under way.</summary>
    [Id(1)] public double Position { get; init; }

    public string Item() => VideoItems.ItemOf(Id);
}

/// <summary>What only a video's own page shows. Stored as JSON.</summary>
[GenerateSerializer, Immutable, Alias("video-details")]
internal sealed record VideoDetails(
    string? Description,
    string? SourceUrl,
    long? Likes,
    List<string> Tags,
    List<Chapter> Chapters,
    List<string> AudioLanguages,
    List<Subtitle> Subtitles)
{
    [Id(0)] public List<InfoCard> Cards { get; init; } = [];

    /// <summary>Null while its site has it, as far as Lada knows.</summary>
    [Id(1)] public Removal? Removal { get; init; }
}

/// <param name="NoticedAt">When a refresh first found the video gone.</param>
[GenerateSerializer, Immutable, Alias("video-removal")]
internal sealed record Removal(DateTime NoticedAt, string? Reason);

/// <param name="CopyHeight">1080 for "ID.1080p.mkv"; 0 for the video itself.</param>
/// <param name="HasComments">True if a scan has found comments beside it.</param>
[GenerateSerializer, Immutable, Alias("video-file")]
internal sealed record VideoFile(string Path, long Size, int Width, int Height, bool AudioOnly, int CopyHeight, bool HasComments);

/// <param name="Files">The fullest first.</param>
/// <param name="Nearby">The channel's videos from just before and after this one.</param>
[GenerateSerializer, Immutable, Alias("video-view")]
internal sealed record VideoView(
    VideoCard Video,
    VideoDetails Details,
    List<DescriptionPart> Description,
    List<VideoFile> Files,
    ChannelCard Channel,
    List<PlaylistCard> Playlists,
    List<VideoCard> Nearby)
{
    [Id(0)] public bool IsFavorite { get; init; }

    /// <summary>The channel's next older video that can be played.</summary>
    [Id(1)] public VideoCard? Next { get; init; }

    /// <summary>Its site no longer has it.</summary>
    [Id(2)] public bool IsOnlyHere { get; init; }

    public bool HasComments() => Files.Exists(file => file.HasComments);
}

[GenerateSerializer, Immutable, Alias("channel-card")]
internal sealed record ChannelCard(string Id, string Title, int VideoCount, string? AvatarStamp);

[GenerateSerializer, Immutable, Alias("channel-details")]
internal sealed record ChannelDetails(string? Description, string? Handle, long? Followers, double Duration, string? BannerStamp);

[GenerateSerializer, Immutable, Alias("channel-view")]
internal sealed record ChannelView(
    ChannelCard Channel,
    ChannelDetails Details,
    List<PlaylistCard> Playlists,
    Paged<VideoCard> Videos)
{
    [Id(0)] public required ChannelSubscription Subscription { get; init; }
}

/// <param name="VideoCount">Only the videos that are in the archive.</param>
[GenerateSerializer, Immutable, Alias("playlist-card")]
internal sealed record PlaylistCard(
    string Id,
    string Title,
    string? ChannelTitle,
    int VideoCount,
    string? CoverId,
    string? CoverStamp)
{
    /// <summary>Null for an imported one.</summary>
    [Id(0)] public PlaylistKind? Kind { get; init; }

    /// <summary>How many items it holds that are no videos.</summary>
    [Id(1)] public int OtherCount { get; init; }

    /// <summary>The first of those.</summary>
    [Id(2)] public string? CoverItem { get; init; }

    [Id(3)] public bool IsPrivate { get; init; }
}

/// <param name="ChannelId">Null unless that channel is in the archive.</param>
/// <param name="Entries">With the videos that are not in the archive.</param>
[GenerateSerializer, Immutable, Alias("playlist-details")]
internal sealed record PlaylistDetails(string? Description, string? ChannelId, int Entries);

/// <param name="Own">Null for an imported one.</param>
[GenerateSerializer, Immutable, Alias("playlist-view")]
internal sealed record PlaylistView(
    PlaylistCard Playlist,
    PlaylistDetails Details,
    double Duration,
    Paged<VideoCard> Videos,
    OwnPlaylist? Own,
    List<PlaylistCard> Children);

[GenerateSerializer, Immutable, Alias("youtube-hits")]
internal sealed record SearchHits(Paged<VideoCard> Videos, List<ChannelCard> Channels, List<PlaylistCard> Playlists)
{
    [Id(0)] public SaidHits Said { get; init; } = SaidHits.None;

    public bool IsEmpty() => Videos.Total + Channels.Count + Playlists.Count + Said.Items.Count == 0 && Said.Next is null;
}

internal enum VideoOrder
{
    Newest,
    Oldest,
    Added,
    Popular,
    Longest,
    Shortest,
    Title,
    Shuffled,

    /// <summary>A playlist's own order.</summary>
    Listed,
}

internal enum GroupOrder
{
    Title,
    Newest,
    Largest,
}
