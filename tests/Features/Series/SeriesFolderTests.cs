using CsCheck;
using Lada.Grains.Features.Series.Names;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Tests.Features.Series;

[Fast]
public sealed class SeriesFolderTests
{
    [Theory]
    [InlineData("Ship", "Ship/Season 1/S01E01.mkv")]
    [InlineData("Ship", "S/Ship/01.mkv")]
    [InlineData("The Ship", "S/The Ship/Extras/Bloopers.mkv")]
    [InlineData("Ship", "TV Shows/Kids/P-T/Ship/Staffel 1/01.mkv")]
    [InlineData("Ship.S02.1080p", "Comedy/Ship.S02.1080p/Ship.S02E01.mkv")]
    [InlineData("24", "0-9/24/Season 1/01.mkv")]
    [InlineData("Extras", "Comedy/Extras/Season 1/Extras S01E01.mkv")]
    [InlineData("Second Crew", "Patrol/Second Crew/Season 1/Episode 1.mkv")]
    [InlineData("Second Crew", "Patrol/Second Crew/Second Crew S01E01.mkv")]
    [InlineData("Second Crew", "Patrol/Second Crew/Trailers/a.mkv", "Patrol/Second Crew/Season 1/01.mkv")]
    [InlineData("Second Crew", "Patrol/Second Crew/Pilot.mkv", "Patrol/Second Crew/tvshow.nfo")]
    [InlineData("Ship (2005)", "Ship/Ship (2005)/Season 1/Ship S01E01.mkv")]
    [InlineData("V", "V/Season 1/01.mkv")]
    [InlineData("V", "V/V.S01.1080p/V.S01E01.mkv")]
    [InlineData("K", "K/Return of Kings/01.mkv")]
    [InlineData("Family", "Family/2019/Beach.mkv")]
    [InlineData("Ship", "Ship/East Sea/East Sea - 01.mkv")]
    [InlineData("Ship", "Ship/East Sea/Extras/a.mkv", "Ship/East Sea/01.mkv")]
    [InlineData("Ship", "Ship/Book 2/Season 1/01.mkv")]
    [InlineData("Ship", "Ship/Blu-ray 1080p/Season 1/01.mkv")]
    [InlineData("Ship", "Ship/Ship Complete Series/Season 1/01.mkv")]
    [InlineData("Ship", "Ship/Long Cut/Season 1/Ship S01E01.mkv")]
    [InlineData("Ship", "Ship/Long Cut/Season 1/01.mkv", "Ship/tvshow.nfo")]
    [InlineData("Das Schiff", "Das Schiff/The.Ship.S01.1080p/The.Ship.S01E01.mkv")]
    [InlineData("", "Season 1/S01E01.mkv")]
    [InlineData("", "Top S01E01.mkv")]
    [InlineData("", "S01E01 - Start.mkv")]
    [InlineData("", "Extras/Bloopers.mkv", "Season 1/01.mkv")]
    [InlineData("Extras", "Extras/Season 1/01.mkv")]
    [InlineData("1899", "1899/1899 S01E01.mkv")]
    public void A_videos_series_is_found_among_the_folders_above_it(
        string expected, string video, params string[] others)
    {
        var folders = video.Split('/')[..^1];
        var layout = LayoutOf(video.Split('/'), [.. others.Select(other => other.Split('/'))]);

        Assert.Equal(expected, layout.IsTopASeries("Top") ? "" : folders[layout.FindDepth() - 1]);
    }

    [Fact]
    public void Any_names_at_all_lead_to_one_of_the_folders() => Properties.AwkwardText.Array[4].HoldsFor(
        parts =>
        {
            var path = Array.ConvertAll(
                parts, part => ReleaseNames.Readable(
                    System.Text.Encoding.UTF8.GetString(System.Text.Encoding.UTF8.GetBytes(part))));
            Assert.InRange(LayoutOf(path, []).FindDepth(), 1, 3);
        },
        count: 200);

    private static SeriesFolders LayoutOf(string[] video, List<string[]> others)
    {
        return new SeriesFolders(video[..^1], [Path.GetFileNameWithoutExtension(video[^1])], List);

        List<FolderEntry> List(int depth) =>
        [
            .. others.Append(video)
                .Where(path => path.Length > depth && path.Take(depth).SequenceEqual(video.Take(depth)))
                .Select(path => new FolderEntry(
                    path[depth], path.Length == depth + 1 ? EntryKind.File : EntryKind.Folder, 0, default)),
        ];
    }
}
