using System.Globalization;
using CsCheck;
using Lada.Grains.Features.Podcasts.Fetching;
using Lada.Grains.Features.Podcasts.Scanning;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Tests.Features.Podcasts;

[Fast]
public class NamingTests
{
    [Theory]
    [InlineData("Ep. 3: What? \"Why\" | Now...", "Ep. 3 - What Why - Now")]
    [InlineData("../../etc/passwd", "-..-etc-passwd")]
    [InlineData("All about.temp", "All about temp")]
    [InlineData("Show.nosponsors", "Show nosponsors")]
    [InlineData("???", null)]
    public void Titles_become_readable_names(string title, string? name) => Assert.Equal(name, ReadableNames.From(title));

    [Fact]
    public void Any_title_gives_a_name_that_is_written_scanned_and_served() =>
        Gen.Select(Properties.AwkwardText, Gen.Int[1, 9], Properties.OneOf("", ".part", ".f137", ".info.json", ".")).HoldsFor(sample =>
        {
            var title = string.Concat(Enumerable.Repeat(sample.Item1, sample.Item2)) + sample.Item3;
            var stem = EpisodeFileNames.StemOf(new Entry { Title = title, Url = "http://pod.example/" }, sample.Item2);
            Assert.All(
                [stem + ".mp3", $"{stem}{Recording.CopyMark}.opus", stem + Recording.ChaptersEnding, EpisodeFileNames.FolderOf(title, 1)],
                name => Assert.True(NameRules.IsUsable(name) && !FileNames.HasEscapes(name), name));
            Assert.False(NameRules.IsInfoJson(stem + ".mp3"));
        });

    [Theory]
    [InlineData("2024-03-04 Hinges", "2024-03-04 00:00", "Hinges")]
    [InlineData("news_20240304_0830", "2024-03-04 08:30", "news")]
    [InlineData("2024-03-04 1914 and after", "2024-03-04 00:00", "1914 and after")]
    [InlineData("2024.03.04", "2024-03-04 00:00", "4 Mar 2024")]
    [InlineData("Part 20241399", null, "Part 20241399")]
    public void A_recording_is_dated_by_its_name(string stem, string? date, string title)
    {
        var read = Recording.ReadName(stem);
        Assert.Equal((date, title), (read.Date?.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture), read.Title));
    }
}
