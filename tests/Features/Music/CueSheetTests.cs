using CsCheck;
using Lada.Grains.Features.Music;
using Lada.Grains.Library.Media;

namespace Lada.Tests.Features.Music;

[Fast]
public class CueSheetTests
{
    private const string Sheet =
        """
        REM GENRE "Folk"
        REM DATE 1994
        PERFORMER "Bérénice"
        TITLE "The "Red" Tape"
        FILE "C:\rips\Red Tape.wav" WAVE
          TRACK 01 AUDIO
            TITLE "Café"
            INDEX 01 00:00:00
          track 02 audio
            title Noon
            performer "Zoë"
            index 00 01:00:00
            index 01 01:02:15
          TRACK 03 MODE1/2352
            INDEX 01 01:30:00
        """;

    private static readonly Tags Whole = new() { Duration = 100 };

    [Fact]
    public void A_sheet_reads_the_same_in_every_encoding_and_line_end() => Assert.All(SavedText.Forms(Sheet), saved =>
    {
        var tracks = CueTracks.Of(Whole, CueSheet.Parse(CodePages.Decode(saved, "a.cue")));
        Assert.Equal(["Café", "Noon"], tracks.Select(track => track.Title));
        Assert.Equal(["Bérénice", "Zoë"], tracks.SelectMany(track => track.Artists));
        Assert.Equal([new TimeRange(0, 62.2), new TimeRange(62.2, 100)], tracks.Select(track => track.Excerpt!.Value));
        Assert.Equal(("The \"Red\" Tape", 1994, "Folk"), (tracks[1].Album, tracks[1].Year, tracks[1].Genres[0]));
    });

    [Theory]
    [InlineData(1251, "Тихая река")]
    [InlineData(932, "川の流れのように")]
    [InlineData(936, "月亮代表我的心")]
    public void A_sheet_may_be_in_the_code_page_of_its_language(int page, string title)
    {
        var saved = SavedText.Page(page)
            .GetBytes($"FILE a.wav WAVE\nTRACK 01 AUDIO\nTITLE \"{title}\"\nINDEX 01 00:00:00");
        Assert.Equal(title, CueSheet.Parse(CodePages.Decode(saved, "a.cue")).Tracks[0].Title);
    }

    [Fact]
    public void A_track_lies_in_the_file_of_its_first_index()
    {
        var sheet = CueSheet.Parse(
            "FILE a.wav WAVE\nTRACK 01 AUDIO\nINDEX 01 0:0:0\nTRACK 02 AUDIO\nINDEX 00 3:00:00\nFILE b c.wav WAVE\nINDEX 01 0:0:0");
        Assert.Equal([("a.wav", 0.0), ("b c.wav", 0.0)], sheet.Tracks.Select(track => (track.File, track.Start)));
    }

    [Fact]
    public void Music_before_the_first_track_is_not_lost()
    {
        var tracks = CueTracks.Of(Whole, CueSheet.Parse(Sheet.Replace("01 00:00:00", "01 00:30:00")));
        Assert.Equal(("Hidden track", 30.0), (tracks[0].Title, tracks[0].Duration));
    }

    [Theory]
    [InlineData("INDEX 01 00:00:00", "INDEX 01 soon", "Line 8")]
    [InlineData("index 01 01:02:15", "", "Track 2 has no INDEX 01")]
    [InlineData("01 00:00:00", "01 01:10:00", "Track 2 does not begin after track 1")]
    [InlineData("01 01:02:15", "01 05:00:00", "the file ends at 1:40")]
    [InlineData("FILE", "REM FILE", "needs a FILE")]
    [InlineData(Sheet, "<html>", "no track")]
    public void A_broken_sheet_is_refused_with_the_cause(string right, string wrong, string cause) => Assert.Contains(
        cause, Assert.Throws<InvalidDataException>(() =>
            CueTracks.Of(Whole, CueSheet.Parse(Sheet.Replace(right, wrong)))).Message);

    [Fact]
    public void A_damaged_sheet_is_refused_or_gives_tracks_within_the_file() =>
        Gen.Select(Gen.Int[0, Sheet.Length - 10], Gen.Int[0, 10], Properties.AwkwardText).HoldsForAccepted(
            damage => TracksOrNone(Sheet.Remove(damage.Item1, damage.Item2).Insert(damage.Item1, damage.Item3)),
            track => Assert.InRange(track.Duration, 0.01, Whole.Duration),
            leastAccepted: 100);

    private static List<Tags> TracksOrNone(string text)
    {
        try
        {
            return CueTracks.Of(Whole, CueSheet.Parse(text));
        }
        catch (InvalidDataException)
        {
            return [];
        }
    }
}
