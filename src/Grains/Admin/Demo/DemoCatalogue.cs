namespace Lada.Grains.Admin.Demo;

/// <summary>The demo's invented channels.</summary>
internal static class DemoCatalogue
{
    public static readonly DemoChannel[] Channels =
    [
        new("High Passes", Scene.Mountains, "Long walks over high ground, one pass at a time.", "Across the range",
        [
            new("Crossing the ridge before sunrise", "Before\nsunrise", DemoShape.Large),
            new("Three huts in three days", "Three huts"),
            new("Col de l’Écho: a glacier in late summer", "Col de\nl’Écho"),
            new("What goes into a ten-kilo pack", "10 kg"),
            new("Reading the weather from a summit", null),
        ]),
        new("Small Telescope", Scene.Space, "What the night sky shows from an ordinary garden.", "A first year of stargazing",
        [
            new("Why planets have rings", "Why rings?"),
            new("Finding a moon with binoculars", "Moons"),
            new("How far away is the nearest star?", "4.2 light\nyears"),
            new("An eclipse from start to end", null),
            new("The colours of a gas giant", "Gas giants"),
        ]),
        new("Slow Tide", Scene.Sea, "Small boats, tide tables and quiet harbours.", null,
        [
            new("Sailing into the wind, explained", "Upwind"),
            new("Five knots that are enough", "Five knots"),
            new("A night at anchor", null, DemoShape.NoThumbnail),
            new("Waves on a shingle beach", null, DemoShape.Sound),
            new("Why there are two tides a day", "Two tides"),
        ]),
        new("Rolling Circles", Scene.Curves, "Mathematics that can be drawn with a pen and two wheels.", "Curves from scratch",
        [
            new("One wheel inside another", "Part 1"),
            new("Counting the petals", "Part 2"),
            new("Every shape is a sum of circles", "Part 3"),
            new("Where π hides in a flower", null, DemoShape.Upright),
        ]),
        new("Night Tram", Scene.City, "How cities work after dark.", null,
        [
            new("The last tram through Zürich", "Last tram"),
            new("Who keeps the lights on?", "Lights on"),
            new("Why skylines look alike", "Skylines"),
            new("A bakery at four in the morning", null),
            new("Rooftops at dusk", null, DemoShape.NoInfoJson),
        ]),
    ];
}

internal sealed record DemoChannel(string Title, Scene Scene, string About, string? Playlist, DemoVideo[] Videos);

internal sealed record DemoVideo(string Title, string? Caption, DemoShape Shape = DemoShape.Plain);

/// <summary>The kinds of file that a real archive holds.</summary>
internal enum DemoShape
{
    Plain,
    Large,
    Upright,
    Sound,
    NoThumbnail,
    NoInfoJson,
}
