using CsCheck;
using Lada.Grains.Features.Podcasts.Sponsors;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback;
using Lada.Web.Platform.Http;

namespace Lada.Tests.Features.Podcasts;

public class SponsorMatchingTests
{
    private static readonly DateOnly Day = new(2024, 3, 4);

    private static readonly Gen<List<TimeRange>> Skips = Gen.Int[0, 100].HashSet[0, 8].Select(marks =>
        marks.Order().Chunk(2).Select(pair => new TimeRange(pair[0], pair is [_, var end] ? end : TimeRange.ToTheEnd)).ToList());

    [Theory, Fast]
    [InlineData("#12 - Hinges and how to hang them", "Hinges, and how to HANG them | Shed Radio Ep. 12", 1, 3600, false, true)]
    [InlineData("Hinges and how to hang them", "Hinges and how to hang them (E012)", -3, 3500, false, true)]
    [InlineData("Hinges and how to hang them", "Hinges and how to hang them", 300, 3500, true, true)]
    [InlineData("Hinges and how to hang them", "Hinges and how to hang them", 300, 3600, false, false)]
    [InlineData("Hinges and how to hang them", "Hinges and how to hang them", -30, 3600, true, false)]
    [InlineData("Hinges and how to hang them", "Hinges and how to hang them", 0, 600, false, false)]
    [InlineData("Hinges and how to hang them", "Hinges and how to hang them", 0, 0, false, false)]
    [InlineData("The long story of hinges, part 1", "The long story of hinges, part 2", 0, 3600, false, false)]
    [InlineData("Shed Radio: Hinges", "Shed Radio: Varnish", 0, 3600, false, false)]
    public void Title_date_and_length_must_all_fit(string title, string video, int daysLater, double length, bool isDateRough, bool matches)
    {
        var episode = new Show("e", title, Day, 3600);
        var found = VideoMatching.Find(
            episode, [episode], [new Show("v", video, Day.AddDays(daysLater), length, isDateRough)], "Shed Radio");
        Assert.Equal(matches, found is not null);
    }

    [Fact, Fast]
    public void Of_two_that_fit_alike_neither_is_taken()
    {
        Show News(string id, int day, double length) => new(id, "Morning news", Day.AddDays(day), length);
        Show[] episodes = [News("mon", 0, 600), News("tue", 1, 610)];
        Assert.Equal("b", VideoMatching.Find(episodes[1], episodes, [News("a", 0, 600), News("b", 1, 610)], "")?.Id);
        Assert.Null(VideoMatching.Find(episodes[1], episodes, [News("a", 0, 600)], ""));
        Assert.Null(VideoMatching.Find(episodes[0], episodes, [News("a", 0, 600), News("again", 0, 600)], ""));
    }

    [Fact, Fast]
    public void Each_second_keeps_its_chapter_whether_sponsors_are_marked_or_cut() =>
        Gen.Select(Gen.Int[1, 100].HashSet[0, 6], Skips).HoldsFor(sample =>
        {
            var (chapters, skips) = (
                sample.Item1.Append(0).Order().Select(start => new Chapter(start, $"at {start}")).ToList(), sample.Item2);
            var (marked, cut, played) = (ChapterMarks.WithSkips(chapters, skips, ""), ChapterMarks.AfterCutting(chapters, skips), 0.5);
            static string At(List<Chapter> list, double second) => list.FindLast(chapter => chapter.Start <= second)!.Title;
            for (var second = 0.5; second < 102; second++)
            {
                var isSkipped = skips.Exists(skip => second > skip.Start && second < skip.End);
                Assert.Equal(isSkipped ? ChapterMarks.Skipped : At(chapters, second), At(marked, second));
                Assert.True(isSkipped || At(chapters, second) == At(cut, played++));
            }

            Assert.Equal(cut.Count, cut.DistinctBy(chapter => chapter.Start).Count());
        });

    [Theory]
    [InlineData(".mp3")]
    [InlineData(".m4a")]
    [InlineData(".opus")]
    public async Task Ffmpeg_cuts_exactly_the_skips_and_writes_the_chapters(string extension)
    {
        await using var folder = new TempFolder();
        await File.WriteAllBytesAsync(folder[$"in{extension}"], await SponsorTests.ClockAsync(extension, 20));
        List<Chapter> chapters = [new(0, "a=b; #c \\ é"), new(5, "Second")];
        await Ffmpeg.CutAsync(
            folder[$"in{extension}"], [new(0, 2), new(6, 11), new(17, TimeRange.ToTheEnd)], chapters, 10,
            folder[$"out{extension}"], default);
        Assert.Equal(new[] { 2, 3, 4, 5, 11, 12, 13, 14, 15, 16 }, await SponsorTests.SecondsHeardAsync(folder[$"out{extension}"]));
        Assert.Equal(chapters, (await Ffmpeg.ProbeAsync(folder[$"out{extension}"], default)).Chapters);
    }
}
