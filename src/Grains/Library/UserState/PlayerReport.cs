namespace Lada.Grains.Library.UserState;

/// <summary>Where a player is.</summary>
/// <param name="Position">In seconds.</param>
/// <param name="Turn">What the player was given when it began. Null counts as a player that begins now.</param>
[GenerateSerializer, Immutable, Alias("player-report")]
internal sealed record PlayerReport(double Position, long? Turn = null)
{
    /// <summary>A look at the first seconds is not worth remembering.</summary>
    public const double ShortestKept = 5;

    /// <summary>The item's length as the player sees it, which counts where a scan has found none.</summary>
    [Id(0)] public double Duration { get; init; }
}
