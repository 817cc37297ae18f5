using CsCheck;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Platform.Text;

namespace Lada.Tests.Features.Youtube;

[Fast]
public class OtherProgramsNameTests
{
    private const string Id = "dQw4w9WgXcQ";

    [Theory]
    [InlineData(
        $"2021-08-13_a-source_why-birds-sing_{Id}_1080p-vp9-opus-60fps-hdr", Id, "Why birds sing", "2021-08-13")]
    [InlineData("2021-08-13_source_title__a_b-cdefg0_opus", "_a_b-cdefg0", "Title", "2021-08-13")]
    [InlineData($"2021-08-13_source__{Id}_720p-avc1-mp4a", Id, Id, "2021-08-13")]
    [InlineData($"20200916 A light [{Id}] (720p-avc1-opus)", Id, "A light", "2020-09-16")]
    [InlineData($"20230514_{Id}_Old Tube Archivist", Id, "Old Tube Archivist", "2023-05-14")]
    [InlineData($"[{Id}] First", Id, "First", null)]
    [InlineData($"A film [{Id}] [Documentary]", Id, "A film", null)]
    [InlineData($"A film [youtube-{Id}]", Id, "A film", null)]
    [InlineData($"A film - {Id}", Id, "A film", null)]
    [InlineData("s2016e121700 - Gears", null, "Gears", "2016-12-17")]
    [InlineData("s2024.e082201 - Gears", null, "Gears", "2024-08-22")]
    [InlineData("s202408.e2201 - Gears", null, "Gears", "2024-08-22")]
    [InlineData("s01.e24082201 - Gears", null, "Gears", "2024-08-22")]
    [InlineData("2023x0120 - Gears", null, "Gears", "2023-01-20")]
    [InlineData("s2024.e000123 - Counted", null, "s2024.e000123 - Counted", null)]
    [InlineData("S01E02 - Pilot", null, "S01E02 - Pilot", null)]
    [InlineData("About PowerPoints again", null, "About PowerPoints again", null)]
    [InlineData("Show [WEBRip-x264] (en)", null, "Show [WEBRip-x264] (en)", null)]
    [InlineData("20230514_IMG_0001234_edit", null, "IMG_0001234_edit", "2023-05-14")]
    [InlineData("2023-05-14", null, "2023-05-14", "2023-05-14")]
    public void A_name_gives_its_id_title_and_day(string stem, string? id, string title, string? day)
    {
        var named = NamedVideo.Read(stem);
        Assert.Equal((id, title, day), (named.Id, named.Title, named.Published?.ToString("O")[..10]));
    }

    [Theory]
    [InlineData("Pools/2024-03-14 Crabs", "Pools")]
    [InlineData("Pools/Crabs", "Pools")]
    [InlineData("shows/Pools/Season 2015", "Pools")]
    [InlineData("Pools/Shorts/2021/03", "Pools")]
    [InlineData("Crabs", "Crabs")]
    [InlineData("2021", "2021")]
    [InlineData("Season 01", null)]
    public void The_channel_is_the_nearest_folder_that_is_no_part_of_one(string folder, string? name) =>
        Assert.Equal(name, VideoFolder.Read(folder.Split('/'), NamedVideo.Read($"Crabs [{Id}]")).Name);

    [Fact]
    public void A_folder_gives_the_id_and_the_title_of_its_channel() => Assert.Equal(
        new Owner(TestArchive.Channel, "Pools"),
        VideoFolder.Read([$"Pools [{TestArchive.Channel}]", "Best of"], NamedVideo.Read("x")).Channel);

    [Fact]
    public void A_link_at_the_top_of_the_plot_gives_the_id_only_if_nothing_else_does()
    {
        var nfo = new WorkMetadata { Plot = "https://youtu.be/anotherOne0\n\nWords" };

        var nameless = new UndescribedVideo("Title", [], probed: null, nfo).ToFacts(1);
        var named = new UndescribedVideo($"Title [{Id}]", [], probed: null, nfo).ToFacts(1);

        Assert.Equal(("anotherOne0", "Words"), (nameless.Id, nameless.Details.Description));
        Assert.Equal((Id, nfo.Plot), (named.Id, named.Details.Description));
    }

    [Fact]
    public void Any_name_and_any_text_give_a_usable_video()
    {
        var starts = Properties.OneOf("", "2021-08-13_a_", "s2024.e0822", "20200916 ", $"[{Id}]", "{\"video\":");
        Gen.Select(starts, Properties.AwkwardText, (start, rest) => start + rest).HoldsFor(text =>
        {
            var nfo = new WorkMetadata { Plot = text };
            var facts = TubeArchivistTag.Apply(text, new UndescribedVideo(text, [text], probed: null, nfo).ToFacts(1));
            Assert.True(Ids.IsPossible(facts.Id));
            Assert.NotEmpty(facts.Title);
            Assert.True(Ids.IsPossible(VideoFolder.Read([text], NamedVideo.Read(text)).Guess(stated: null).Id));
        });
    }
}
