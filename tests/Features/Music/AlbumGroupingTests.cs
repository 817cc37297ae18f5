using System.Globalization;
using Lada.Grains.Features.Music;
using Lada.Grains.Platform.Text;

namespace Lada.Tests.Features.Music;

/// <summary>A track is written as its folder, its artist, its year, its disc and its number.</summary>
[Fast]
public class AlbumGroupingTests
{
    [Theory]
    [InlineData("3", "V/Hits Ann 1971 0 1", "V/Hits Bob 1980 0 2", "V/Hits Cy 1999 0 3")]
    [InlineData("4", "V/Hits Ann 1971 0 1", "V/Hits Bob 1980 0 2", "V/Hits Cy 1999 0 1", "V/Hits Di 1971 0 2")]
    [InlineData("2 2", "V/One Ann 1990 0 1", "V/One Bob 1990 0 2", "V/Two Cy 1990 0 1", "V/Two Di 1990 0 2")]
    [InlineData("2 2", "V/One Ann 1971 0 1", "V/One Bob 1980 0 2", "V/Two Cy 1972 0 3", "V/Two Di 1985 0 4")]
    [InlineData("2 2", "V/One Ann 0 0 0", "V/One Bob 0 0 0", "V/Two Cy 0 0 0", "V/Two Di 0 0 0")]
    [InlineData("2 2", "All Ann 1990 0 1", "All Bob 1990 0 2", "All Cy 1995 0 1", "All Di 1995 0 2")]
    [InlineData("3", "Ann/Hits Ann 1971 0 1", "Bob/Hits Bob 1980 0 2", "Ann/Hits Ann 1999 0 3")]
    [InlineData("2 2", "Ann/Hits Ann 1990 0 1", "Bob/Hits Bob 1990 0 2", "Ann/Hits Ann 1995 0 2", "Cy/Hits Cy 1995 0 1")]
    [InlineData("4", "Hits/Red Ann 1971 1 1", "Hits/Red Bob 1980 1 2", "Hits/Blue Cy 1972 2 1", "Hits/Blue Di 1985 2 2")]
    public void Compilations_of_one_name_have_these_sizes(string sizes, params string[] tracks) =>
        Assert.Equal(sizes, SizesOf(tracks.Select(track => TrackOf(track, isCompilation: true))));

    [Theory]
    [InlineData("2", "Elm/Hits/Studio Elm 0 1 1", "Elm/Hits/Live Elm 0 2 1")]
    [InlineData("2", "Elm/Hits/CD1-Studio Elm 0 0 1", "Elm/Hits/Disc_Two_(Live) Elm 0 0 1")]
    [InlineData("2", "Elm/Hits Elm 0 0 1", "Elm/Hits/Bonus Elm 0 2 1")]
    [InlineData("2", "Elm/Hits/Front Elm 0 0 1", "Elm/Hits/Back Elm 0 0 2")]
    [InlineData("2", "Elm/Hits-Studio Elm 0 1 1", "Elm/Hits-Live Elm 0 2 1")]
    [InlineData("1 1", "Elm/Hits/FLAC Elm 0 1 1", "Elm/Hits/MP3 Elm 0 1 1")]
    [InlineData("1 2", "Elm/Hits Elm 0 0 1", "Elm/Deluxe Elm 0 1 1", "Elm/Deluxe Elm 0 2 1")]
    [InlineData("1 1", "Mixed/Elm Elm 0 1 1", "Mixed/Oak Oak 0 2 1")]
    public void Discs_are_joined_and_editions_are_not(string sizes, params string[] tracks) =>
        Assert.Equal(sizes, SizesOf(tracks.Select(track => TrackOf(track, isCompilation: false))));

    [Fact]
    public void Two_libraries_share_no_album() => Assert.Equal("1 1", SizesOf(
        [TrackOf("Ann/Hits Ann 1990 0 1", true), TrackOf("Bob/Hits Bob 1990 0 2", true, root: "Kids")]));

    [Fact]
    public void Albums_have_the_ids_that_were_released()
    {
        Assert.Equal(Digest.Of("1990\nhits"), AlbumGrouping.Assign([TrackOf("V/Hits Ann 1990 0 1", true)])[0].AlbumId);
        Assert.Equal(
            Digest.Of("audio/music/Elm/Hits\n\nhits"),
            AlbumGrouping.Assign([TrackOf("Elm/Hits/CD2 Elm 0 0 1", false)])[0].AlbumId);
    }

    [Fact]
    public void An_untagged_file_is_named_by_its_path_below_its_library()
    {
        var track = TrackNames.TrackOf("disks/My CD 1", "disks/My CD 1/Elm/Box/Disc 2 - Live/B3 Air.flac", new Tags());
        Assert.Equal(("Elm", "Box", 2, "B", 3, "Air"),
            (track.Artist(), track.Album, track.Disc, track.Side, track.Number, track.Title));
        Assert.Equal("Loose tracks", TrackNames.TrackOf("disks/My CD 1", "disks/My CD 1/Air.flac", new Tags()).Album);
    }

    private static string SizesOf(IEnumerable<Track> tracks) => string.Join(' ', tracks
        .GroupBy(AlbumGrouping.FamilyOf)
        .SelectMany(AlbumGrouping.Assign)
        .CountBy(track => track.AlbumId)
        .Select(album => album.Value)
        .Order());

    private static Track TrackOf(string text, bool isCompilation, string root = Track.Root)
    {
        var fields = text.Split(' ');
        var numbers = Array.ConvertAll(fields[2..], number => int.Parse(number, CultureInfo.InvariantCulture));
        var tags = new Tags
        {
            Album = "Hits",
            Artists = [fields[1]],
            Year = numbers[0],
            Disc = numbers[1],
            Number = numbers[2],
            IsCompilation = isCompilation,
        };
        return TrackNames.TrackOf(root, $"{root}/{fields[0]}/song.mp3", tags);
    }
}
