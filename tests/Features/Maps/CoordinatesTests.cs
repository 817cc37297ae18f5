using CsCheck;
using Lada.Grains.Features.Maps.Search;

namespace Lada.Tests.Features.Maps;

[Fast]
public class CoordinatesTests
{
    [Theory]
    [InlineData("47.1414, 9.5225", 47.1414, 9.5225)]
    [InlineData("(−33.86 151.21)", -33.86, 151.21)]
    [InlineData("47,1414; 9,5225", 47.1414, 9.5225)]
    [InlineData("47,9.5", 47, 9.5)]
    [InlineData("47.1414°, -9.5225°", 47.1414, -9.5225)]
    [InlineData("33.86 s, 70.5 w", -33.86, -70.5)]
    [InlineData("N47.1414 E9.5225", 47.1414, 9.5225)]
    [InlineData("9.5225E 47.1414N", 47.1414, 9.5225)]
    [InlineData("47°08'29.0\"N 9°31'21.0\"E", 47.14139, 9.5225)]
    [InlineData("47° 8′ 29″ S, 9° 31′ 21″ W", -47.14139, -9.5225)]
    [InlineData("N 47° 08.483 E 009° 31.350", 47.14138, 9.5225)]
    [InlineData("47 08 29 N 9 31 21 E", 47.14139, 9.5225)]
    [InlineData("-0°30' 9°15'", -0.5, 9.25)]
    [InlineData("geo:47.1414,9.5225,455;u=35?z=17", 47.1414, 9.5225)]
    [InlineData("geo:0,0?q=47.1414,9.5225(Home)", 47.1414, 9.5225)]
    public void The_usual_ways_to_write_a_position_are_read(string text, double latitude, double longitude)
    {
        var position = Assert.NotNull(Coordinates.Parse(text));
        Assert.Equal(latitude, position.Latitude, tolerance: 1e-5);
        Assert.Equal(longitude, position.Longitude, tolerance: 1e-5);
    }

    [Theory]
    [InlineData("12 45")]
    [InlineData("47.1414")]
    [InlineData("91.5, 9.5")]
    [InlineData("47.1 N 9.5 S")]
    [InlineData("47°61'N 9°31'E")]
    [InlineData("Austrasse 11.5, 9.5")]
    [InlineData("geo:0,0?q=Vaduz")]
    public void Other_text_is_no_position(string text) => Assert.Null(Coordinates.Parse(text));

    [Fact]
    public void A_position_is_read_back_as_it_is_shown() =>
        Gen.Select(Gen.Int[-90_000_000, 90_000_000], Gen.Int[-180_000_000, 180_000_000]).HoldsFor(millionths =>
        {
            var position = new Coordinates(millionths.Item1 / 1e6, millionths.Item2 / 1e6);
            Assert.Equal(position, Coordinates.Parse(position.ToString()));
        });

    [Fact]
    public void Any_text_gives_a_place_on_earth_or_nothing() =>
        Gen.String[Gen.Char["0149 .,-°'\"NE%"], 0, 14]
            .HoldsFor(text => Assert.True(Coordinates.Parse(text)?.IsOnEarth ?? true));
}
