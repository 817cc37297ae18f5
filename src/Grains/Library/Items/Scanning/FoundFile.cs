using Lada.Grains.Library.Media;
using Lada.Grains.Library.Scanning;

namespace Lada.Grains.Library.Items.Scanning;

/// <summary>A file that a scan has read, with all that its row holds besides its ids.</summary>
/// <param name="Facts">Null if its header has not been read.</param>
internal sealed record FoundFile(ItemKey Key, FileTraits Traits, string Title, MediaFacts? Facts)
{
    public int Width { get; init; } = Facts?.Width ?? 0;

    public int Height { get; init; } = Facts?.Height ?? 0;

    public MediaContents Contents { get; init; } = MediaContents.None;

    /// <summary>What its feature has read from its name or tags.</summary>
    public object? Reading { get; init; }

    /// <summary>What a search finds it by, where its feature has no index of its own.</summary>
    public string? Words { get; init; }

    public bool AudioOnly { get; init; }

    /// <summary>1080 for a video's "ID.1080p.mkv"; 0 for the work itself.</summary>
    public int CopyHeight { get; init; }

    public bool Broken { get; init; }

    /// <summary>A video's thumbnail.</summary>
    public string? Picture { get; init; }

    public string PictureStamp { get; init; } = "";
}
