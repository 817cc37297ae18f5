using CsCheck;
using Lada.Grains.Features.Series.Names;
using Lada.Grains.Library.Items;

namespace Lada.Tests.Features.Series;

[Fast]
public class EpisodeNameTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("Ship/Ship-S02xE09-404.avi", "2|9|||404")]
    [InlineData("Robots/[Grp] Robots - 01 - Start (BD x264 1080p 8-bit).mkv", "|1|||Start")]
    [InlineData("Pirates/Season 17/Pirates - 679 [1080p].mkv", "17|679|||")]
    [InlineData("Ship/Ship.S01E02.The.Long.Way.1080p.WEB-DL.DD5.1.x264-GRP.mkv", "1|2|||The Long Way")]
    [InlineData("Ship/Ship.S01E02E03.mkv", "1|2|3||")]
    [InlineData("Ship/Ship S01E02-03 Twice.mkv", "1|2|3||Twice")]
    [InlineData("Ship/Ship S01E02 - 3 Wishes.mkv", "1|2|||3 Wishes")]
    [InlineData("Ship/Ship S01E12-S02E01.mkv", "1|12|||S02E01")]
    [InlineData("Ship/Ship.S01E250.x264.mkv", "1|250|||")]
    [InlineData("Ship/Saison 3/Épisode 7 - L'été.mkv", "3|7|||L'été")]
    [InlineData("Ship/2. Staffel/Folge 12.mkv", "2|12|||")]
    [InlineData("Ship/Сезон 4/5 серия.mkv", "4|5|||")]
    [InlineData("Ship/第2季/第03集.mkv", "2|3|||")]
    [InlineData("Ship/Season 1/Ship.S01E04.720p/a8f3kq.mkv", "1|4|||")]
    [InlineData("Ship.S03.1080p.BluRay/07.mkv", "3|7|||")]
    [InlineData("Ship/[Grp] Ship S2 - 05v2 [720p].mkv", "2|5|||")]
    [InlineData("Ship/Season 3/305 - Storm.mkv", "3|5|||Storm")]
    [InlineData("Ship/Season 1/1.02 Storm.mkv", "1|2|||Storm")]
    [InlineData("Ship/Specials/02 - Outtakes.mkv", "0|2|||Outtakes")]
    [InlineData("Ship/Ship OVA 2.mkv", "0|2|||")]
    [InlineData("The 100/The 100 - 05 - Fall.mkv", "|5|||Fall")]
    [InlineData("24/24 07.mkv", "|7|||")]
    [InlineData("Deck 9/Deck 9 Making Of.mkv", "||||Deck 9 Making Of")]
    [InlineData("News/News 2024-02-29 Leap.mkv", "|||2024-02-29|Leap")]
    [InlineData("News/News 20240311.mkv", "|||2024-03-11|")]
    [InlineData("News/News 03.04.2021.mkv", "|||2021-04-03|")]
    [InlineData("News/News 12-25-2021.mkv", "|||2021-12-25|")]
    [InlineData("Ship/Pilot (2019) 1920x800 DD5.1x264.mkv", "||||Pilot (2019)")]
    [InlineData("Ship/s2024.e082201 - Top 10.mkv", "2024|82201|||Top 10")]
    [InlineData("Ship/Ship - 2023x1205 - Glaze 2.mkv", "2023|1205|||Glaze 2")]
    [InlineData("Ship/Pilot 1998x1080.mkv", "||||Pilot")]
    [InlineData("Ship/Ship - S01E01 - Peat [WEBDL-1080p][h264]-GRP.mkv", "1|1|||Peat")]
    [InlineData("Ship/Season 2/Ship Disc 1_t02.mkv", "2||||Ship Disc 1 · Title 3")]
    [InlineData("Ship/Season 2/Bloopers.mkv", "2||||Bloopers")]
    public void A_path_gives_season_episode_ending_date_and_title(string path, string expected)
    {
        var name = Read(path);
        Assert.Equal(expected, $"{name.Season}|{name.Episode}|{name.EndingEpisode}|{name.Date}|{name.Title}");
    }

    [Theory]
    [InlineData("ship.101 ship.102 ship.201", "1x1 1x2 2x1")]
    [InlineData("ship.099 ship.100 ship.101", "x99 x100 x101")]
    public void Neighbours_tell_a_season_and_episode_from_a_running_number(string stems, string expected) => Assert.Equal(
        expected,
        string.Join(' ', EpisodeNames.Read(new("Ship", null), [], [.. stems.Split(' ')]).Select(name => $"{name.Season}x{name.Episode}")));

    [Theory]
    [InlineData("Ship (2019)", "Ship|2019|")]
    [InlineData("Ship (US) (2005) [tvdbid-73244]", "Ship (US)|2005|")]
    [InlineData("The.Ship.2019.S02.1080p.WEB-DL", "The Ship|2019|2")]
    [InlineData("The Ship Season 3", "The Ship||3")]
    [InlineData("The Ship S01-S05 Complete", "The Ship||")]
    [InlineData("Ship (1996-2007)", "Ship|1996|")]
    [InlineData("Space 1999", "Space 1999||")]
    [InlineData("Mr. Ship", "Mr. Ship||")]
    [InlineData("S.H.I.P.", "S.H.I.P.||")]
    [InlineData("World Series 2", "World Series 2||")]
    [InlineData("1899", "1899||")]
    public void A_folder_gives_the_series_title_year_and_season(string folder, string expected)
    {
        var name = SeasonNames.ReadSeries(folder);
        Assert.Equal(expected, $"{name.Title}|{name.Year}|{name.Season}");
    }

    [Fact]
    public void Any_title_around_a_marked_number_leaves_it_as_it_is() =>
        Gen.Select(Gen.Int[0, 99], Gen.Int[0, 999], Gen.String[Gen.Char["abcd 19.-é"], 0, 12],
            Properties.OneOf("S{0:00}E{1:00}", "s{0}e{1}", "S{0:00}.E{1:000}"))
            .HoldsFor(made =>
            {
                var (season, episode, words, form) = made;
                var name = Read($"Ship/{words} {string.Format(null, form, season, episode)} - a{words}.mkv");
                Assert.Equal((season, episode, null), (name.Season, name.Episode, name.EndingEpisode));
            });

    [Fact]
    public void Any_name_at_all_can_be_read_and_shown() => Properties.AwkwardText.Array[3].HoldsFor(parts =>
    {
        var names = Array.ConvertAll(
            parts, part => ReleaseNames.Readable(System.Text.Encoding.UTF8.GetString(System.Text.Encoding.UTF8.GetBytes(part))));
        var series = SeasonNames.ReadSeries(names[0]);
        var name = Assert.Single(EpisodeNames.Read(series, [names[1]], [names[2]]));
        Assert.NotEmpty(series.Title);
        Assert.DoesNotContain('\0', $"{series.Key()}{name.Slot()}{name.Title}");
    });

    [Fact]
    public void Nearly_all_of_jellyfins_cases_are_read_alike()
    {
        var episodes = Rows("episode-names.tsv").Select(row =>
        {
            // The cases begin anywhere above the file, so the folder before a season's, or the file's own, is the series.
            var parts = row[0].Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
            var name = parts is [.., var folder, _] && SeasonNames.Read(folder, "") is null
                ? Read(string.Join('/', parts[^2..]))
                : Read($"A/{string.Join('/', parts)}");
            return (Path: row[0], IsRight: Agrees(row[1], name.Season)
                && Agrees(row[2], name.Episode) && Agrees(row[3], name.EndingEpisode) && Agrees(row[4], name.Date));
        });
        var seasons = Rows("season-folders.tsv")
            .Select(row => (Path: row[0], IsRight: Agrees(row[2], SeasonNames.Read(Path.GetFileName(row[0]), Path.GetFileName(row[1])))));

        foreach (var cases in new[] { episodes.ToList(), [.. seasons] })
        {
            var wrong = cases.FindAll(row => !row.IsRight).ConvertAll(row => row.Path);
            var verdict = $"{cases.Count - wrong.Count} of {cases.Count} are right. Wrong: {string.Join("; ", wrong)}";
            output.WriteLine(verdict);
            Assert.True(wrong.Count <= cases.Count * 0.05, verdict);
        }

        static bool Agrees(string expected, object? read) => expected is "" || expected == (read?.ToString() ?? "-");
    }

    private static IEnumerable<string[]> Rows(string file) =>
        File.ReadLines(Path.Join(Checkout.SharedData("names"), file)).Select(line => line.Split('\t')).Where(row => row[^1] == "pass");

    private static EpisodeName Read(string path)
    {
        var parts = path.Split('/');
        var stem = Lada.Grains.Library.Media.MediaTypes.IsVideo(parts[^1]) ? Path.GetFileNameWithoutExtension(parts[^1]) : parts[^1];
        return EpisodeNames.Read(SeasonNames.ReadSeries(parts[0]), parts[1..^1], [stem])[0];
    }
}
