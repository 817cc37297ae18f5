using Lada.Grains.Library.Items;
using Lada.Grains.Library.Playback.Discs;
using Lada.Grains.Library.UserState;

namespace Lada.Grains.Features.Dvd;

/// <summary>An ISO image or a VIDEO_TS folder.</summary>
[GenerateSerializer, Immutable, Alias("disc")]
internal sealed record Disc(MediaFile File, DiscReading Reading)
{
    /// <summary>That of the profile who has asked.</summary>
    [Id(0)] public ItemState State { get; init; } = ItemState.Untouched;
}

/// <summary>Stored as JSON.</summary>
/// <param name="Titles">The largest first, which as a rule is the film.</param>
[GenerateSerializer, Immutable, Alias("disc-reading")]
internal sealed record DiscReading(string Title, int? Year, bool IsImage, List<DiscTitle> Titles);
