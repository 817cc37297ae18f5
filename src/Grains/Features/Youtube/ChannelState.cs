namespace Lada.Grains.Features.Youtube;

/// <summary>What only a channel's grain knows; each source keeps its own rules. The property names are the stored format.</summary>
[GenerateSerializer, Immutable, Alias("channel-state")]
internal sealed record ChannelState
{
    /// <summary>
    /// The sources that follow it, by id. Each has a digest of the address that it had then, as one that is given another address
    /// no longer counts.
    /// </summary>
    [Id(0)] public Dictionary<string, string> Sources { get; init; } = [];

    /// <summary>When a check last found it on its site.</summary>
    [Id(1)] public DateTimeOffset? LastSeenAt { get; init; }
}

/// <summary>Whether a channel's new videos are fetched.</summary>
/// <param name="IsPaused">All of its sources are paused.</param>
[GenerateSerializer, Immutable, Alias("channel-subscription")]
internal sealed record ChannelSubscription(bool IsSubscribed, bool IsPaused, DateTimeOffset? LastSeenAt);
