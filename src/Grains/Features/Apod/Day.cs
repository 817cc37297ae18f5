namespace Lada.Grains.Features.Apod;

/// <summary>A file that a day shows or links to.</summary>
/// <param name="Path">In the archive, whether or not it has been fetched.</param>
/// <param name="From">Its address, which may be relative to the classic site.</param>
/// <param name="IsEmbedded">The address is that of a player, which yt-dlp has to read.</param>
[GenerateSerializer, Immutable, Alias("apod-asset")]
internal sealed record Asset(string Path, string From, bool IsEmbedded = false);

/// <summary>A picture or a video. For a video, Picture is its poster.</summary>
/// <param name="Over">What is shown while the mouse is over the picture.</param>
/// <param name="Link">Where the picture leads, if that is a page and not its large version.</param>
[GenerateSerializer, Immutable, Alias("apod-exhibit")]
internal sealed record Exhibit(Asset? Picture, Asset? Video, Asset? Large, Asset? Over, string Alt, string? Link);

/// <summary>A piece of text. A line feed alone ends a line.</summary>
/// <param name="Style">b, i, sub or sup.</param>
[GenerateSerializer, Immutable, Alias("apod-run")]
internal sealed record Run(string Text, string? Style = null, string? Url = null, DateOnly? Day = null, Asset? File = null);

/// <summary>What a day's page says. It holds no HTML, so nothing of the page can run.</summary>
[GenerateSerializer, Immutable, Alias("apod-day")]
internal sealed record Day(DateOnly Date, string Title, List<Exhibit> Exhibits, List<Run> Credit, List<Run> Explanation)
{
    public DayNeeds Needs() => new(
        Date,
        [.. Credit.Concat(Explanation).Select(run => run.Day).OfType<DateOnly>().Distinct()],
        [
            .. Exhibits.SelectMany(one => new[] { one.Picture, one.Video, one.Over, one.Large })
                .Concat(Credit.Concat(Explanation).Select(run => run.File)).OfType<Asset>().DistinctBy(asset => asset.Path),
        ]);

    public DayCard Card() => new(Date, Title, Exhibits.FirstOrDefault()?.Picture?.Path, Exhibits.FirstOrDefault()?.Video?.Path);
}

/// <param name="Links">The days that its text points to; not the days before and after, which every page has in its foot.</param>
internal sealed record DayNeeds(DateOnly Date, List<DateOnly> Links, List<Asset> Assets);

[GenerateSerializer, Immutable, Alias("apod-card")]
internal sealed record DayCard(DateOnly Date, string Title, string? Picture, string? Video)
{
    /// <summary>Of its thumbnail; null while there is nothing to make one from.</summary>
    [Id(0)] public string? Stamp { get; init; }
}
