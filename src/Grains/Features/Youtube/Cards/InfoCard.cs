namespace Lada.Grains.Features.Youtube.Cards;

/// <summary>A card or an element of the end screen, which YouTube lays over a video. Stored as JSON.</summary>
/// <param name="Teaser">The uploader's own words for it, where they differ from the title.</param>
/// <param name="Url">Where it leads on the internet, with no tracking redirect.</param>
/// <param name="Links">What it may lead to in the archive, the best first.</param>
[GenerateSerializer, Immutable, Alias("info-card")]
internal sealed record InfoCard(
    bool IsEndScreen,
    double? Start,
    double? End,
    string Title,
    string? Teaser,
    string? Url,
    List<YoutubeLink> Links)
{
    /// <summary>The first of the links that the archive has now. It is looked up for each page.</summary>
    [Id(0)] public YoutubeLink? Local { get; init; }
}

/// <param name="Fault">What was not understood, which means that YouTube has changed the page.</param>
internal sealed record WatchPageCards(List<InfoCard> Cards, string? Fault);
