using System.Text.Json.Serialization;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Feeds.Reading;

namespace Lada.Grains.Library.Feeds;

/// <summary>An episode or a recording, as its feed last listed it. The property names are the stored format.</summary>
internal sealed record Entry
{
    /// <summary>For so long after it appears, what has failed is tried again at each check. Publishers mend it by then.</summary>
    public static readonly TimeSpan Freshness = TimeSpan.FromDays(14);

    /// <summary>Never changes.</summary>
    public string Id { get; init; } = "";

    /// <summary>Its file's path below the folder, without the extension.</summary>
    public string Stem { get; init; } = "";

    /// <summary>The id that its file was served under before the feed was added.</summary>
    public string? FormerId { get; init; }

    /// <summary>The source that last listed it.</summary>
    public string Source { get; init; } = "";

    public bool HasLeftFeed { get; init; }

    public string? Guid { get; init; }

    public string Url { get; init; } = "";

    public string? Type { get; init; }

    /// <summary>What the feed claims; 0 if nothing.</summary>
    public long Length { get; init; }

    public string? Title { get; init; }

    public DateTimeOffset? Published { get; init; }

    public DateTimeOffset FirstSeen { get; init; }

    public EpisodeFacts Facts { get; init; } = new();

    public ShowNotes? Notes { get; init; }

    [JsonIgnore]
    public DateTimeOffset Date => Published ?? FirstSeen;

    public static Entry Of(FeedItem item, Enclosure file) => new()
    {
        Guid = item.Guid,
        Url = file.Url.AbsoluteUri,
        Type = file.Type,
        Length = file.Length,
        Title = item.Title,
        Published = item.Published,
        Facts = item.Facts,
    };

    public bool IsWorthAnotherTry(Check check, DateTimeOffset now) => check.IsByHand || check.Memory is null || now - FirstSeen < Freshness;
}
