using System.Text.Json.Serialization;
using Lada.Grains.Features.Series.Names;
using Lada.Grains.Library.Metadata;

namespace Lada.Grains.Features.Series.Scanning;

/// <summary>What a scan has read about an episode's file. Stored as JSON.</summary>
internal sealed record EpisodeReading(SeriesName Series, EpisodeName Name)
{
    /// <summary>From the NFO file that has the video's own name.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public WorkMetadata? Nfo { get; init; }

    /// <summary>The kind of extra that it is, such as "Trailer"; null for an episode.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Extra { get; init; }

    /// <summary>Set for a clip of a Blu-ray.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DiscEpisodes? Disc { get; init; }
}

/// <summary>The episodes that a disc's folder says it holds, as "S01E01-E03" does. Null if it does not say.</summary>
internal sealed record DiscEpisodes(int? First, int? Last);
