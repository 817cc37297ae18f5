using Lada.Grains.Library.Media;

namespace Lada.Grains.Library.Feeds.Reading;

/// <summary>What a feed says of itself. The property names are the stored format.</summary>
[GenerateSerializer, Immutable, Alias("feed-head")]
internal sealed record FeedHead
{
    [Id(0)] public string? Title { get; init; }

    /// <summary>HTML as the feed has it; plain text once it is stored.</summary>
    [Id(1)] public string? Description { get; init; }

    [Id(2)] public string? Author { get; init; }

    [Id(3)] public string? Link { get; init; }

    [Id(4)] public string? Language { get; init; }

    [Id(5)] public string? Cover { get; init; }

    [Id(6)] public string? Category { get; init; }

    [Id(7)] public bool IsExplicit { get; init; }

    /// <summary>It is meant to be heard from its first episode on.</summary>
    [Id(8)] public bool IsSerial { get; init; }
}

internal sealed record Feed(FeedHead Head, List<FeedItem> Items)
{
    public Uri? NextPage { get; init; }

    /// <summary>Where the feed says that it has moved.</summary>
    public Uri? NewAddress { get; init; }
}

/// <summary>A file that an item offers. All but the address are hints, and 0 is unknown.</summary>
internal sealed record Enclosure(Uri Url, string? Type = null, long Length = 0, int Height = 0)
{
    /// <summary>Which of its item's media:group elements lists it, from 1. A group is one recording in several sizes. 0 is none.</summary>
    public int Group { get; init; }

    public bool IsVideo => Is("video/", MediaTypes.IsVideo);

    public bool IsAudio => Is("audio/", MediaTypes.IsAudio);

    /// <summary>Pictures and documents are enclosed too. With no hint at all it may be a recording.</summary>
    public bool MayPlay =>
        IsAudio
        || IsVideo
        || !(
            Type?.Split('/') is ["image" or "text", ..] or [_, "pdf" or "zip" or "x-bittorrent" or "x-shockwave-flash" or "epub+zip"]
            || Path.GetExtension(Url.AbsolutePath).ToLowerInvariant()
                is ".jpg"
                    or ".jpeg"
                    or ".png"
                    or ".gif"
                    or ".webp"
                    or ".pdf"
                    or ".torrent");

    private bool Is(string family, Func<string, bool> hasEnding) =>
        hasEnding(Url.AbsolutePath) || Type?.StartsWith(family, StringComparison.Ordinal) == true;
}

internal sealed record FeedItem(string? Guid, string? Title, DateTimeOffset? Published, List<Enclosure> Enclosures)
{
    /// <summary>The fields that can hold its notes, by the names in <see cref="FeedReader.NoteFields"/>.</summary>
    public Dictionary<string, string> Notes { get; init; } = [];

    public EpisodeFacts Facts { get; init; } = new();
}

/// <summary>What a feed may add about an item. The property names are the stored format.</summary>
[GenerateSerializer, Immutable, Alias("episode-facts")]
internal sealed record EpisodeFacts
{
    [Id(0)] public string? Link { get; init; }

    [Id(1)] public double? Duration { get; init; }

    [Id(2)] public string? Picture { get; init; }

    [Id(3)] public int? Season { get; init; }

    [Id(4)] public int? Number { get; init; }

    /// <summary>"trailer" or "bonus"; null for a full episode.</summary>
    [Id(5)] public string? Kind { get; init; }

    [Id(6)] public List<Chapter>? Chapters { get; init; }

    [Id(7)] public string? ChaptersUrl { get; init; }
}
