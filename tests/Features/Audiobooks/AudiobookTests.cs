using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Xml.Linq;
using SkiaSharp;

namespace Lada.Tests.Features.Audiobooks;

public sealed class AudiobookTests(AudiobookTests.Shelf shelf) : IClassFixture<AudiobookTests.Shelf>
{
    private const string Root = "audio/audiobooks";
    private const int SecondsPerChapter = 40;

    private TestLada Lada => shelf.Lada;

    [Fact]
    public async Task A_folder_is_one_book_whose_files_play_in_natural_order()
    {
        var book = await BookAsync("Salt Road");
        Assert.Equal("Osier", book.Text("author"));
        Assert.Equal(Enumerable.Range(1, 12).Select(number => $"Chapter {number}"), book.Each("title", "chapters"));
        var lengthOfFile = book.GetProperty("chapters")[1].GetProperty("start").GetDouble();
        Assert.InRange(lengthOfFile, SecondsPerChapter, SecondsPerChapter + 0.5);
        Assert.Equal(12 * lengthOfFile, book.GetProperty("duration").GetDouble(), precision: 3);

        using var cover = SKBitmap.Decode(await Lada.Viewer.GetByteArrayAsync(book.Text("cover")));
        Assert.True(cover.GetPixel(300, 300).Blue > 200);
        var plan = await Lada.Viewer.JsonAsync($"/api/items/{book.Text("item")}/playback");
        Assert.Equal(book.GetProperty("chapters").ToString(), plan.GetProperty("chapters").ToString());
    }

    [Fact]
    public async Task One_position_holds_for_the_whole_book_and_it_is_not_finished_before_its_end()
    {
        var item = (await BookAsync("Salt Road")).Text("item");
        using var listener = await Lada.SignedInAsync("listener");
        var link = (await listener.GetStringAsync($"/play/{item}.m3u")).Split(Lada.Address)[1].Split("/data/")[0];
        await Lada.Admin.CallAsync("PUT", $"/api/items/{item}/progress", new { position = 445 });

        var state = await Lada.Admin.JsonAsync($"/api/items/{item}");
        Assert.Equal(("445", false), (state.Text("position"), state.Flag("watched")));
        Assert.Contains("Salt Road", (await Lada.Admin.JsonAsync("/api/continue")).Each("title"));
        Assert.StartsWith("Chapter 12", (await Lada.Admin.GetStringAsync($"/play/{item}.m3u")).Entries()[0]);
        Assert.StartsWith("Chapter 1.", Uri.UnescapeDataString(
            (await Lada.Viewer.GetStringAsync($"{link}/play/{item}.m3u")).Split("Salt%20Road/")[1]));

        await Lada.Admin.CallAsync("PUT", $"/api/items/{item}/progress", new { position = 470 });
        Assert.True((await Lada.Admin.JsonAsync($"/api/items/{item}")).Flag("watched"));
    }

    [Fact]
    public async Task Its_stream_has_the_sound_of_each_file_at_that_files_place()
    {
        var book = await BookAsync("Salt Road");
        var master = new Uri($"{Lada.Address}/play/{book.Text("item")}/master.m3u8");
        var playlist = new Uri(master, (await Lada.Viewer.GetStringAsync(master)).Trim().Split('\n')[^1]);
        var segments = (await Lada.Viewer.GetStringAsync(playlist)).Split("#EXTINF:").Skip(1).Select(entry => entry.Split(",\n")).ToList();

        // Only the eleventh file is silent.
        var silentFrom = book.GetProperty("chapters")[10].GetProperty("start").GetDouble();
        Assert.Equal((false, true), (await IsSilentAtAsync(silentFrom - 1), await IsSilentAtAsync(silentFrom + 1)));

        async Task<bool> IsSilentAtAsync(double time)
        {
            var place = 0;
            for (double end = 0; end <= time; place++)
            {
                end += double.Parse(segments[place][0], CultureInfo.InvariantCulture);
            }

            var address = new Uri(playlist, segments[place - 1][1].Split('\n')[0]).AbsoluteUri;
            var report = await Shell.RunAsync("sh", "-c", "ffmpeg -i \"$0\" -af silencedetect=d=2 -f null - 2>&1", address);
            return report.Contains("silence_start", StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task An_m4b_has_its_tags_and_chapters()
    {
        var book = await BookAsync("The Pass");
        Assert.Equal(("Alder", "Reed", "2011"), (book.Text("author"), book.Text("narrator"), book.Text("year")));
        Assert.Equal(["Up", "Down"], book.Each("title", "chapters"));
        Assert.Contains("The Pass", (await Lada.Viewer.GetStringAsync("/search?q=reed")).CardTitles());
        Assert.Equal(["The Pass"], (await Lada.Viewer.GetStringAsync("/audiobooks?author=alder")).CardTitles());
    }

    [Fact]
    public async Task Files_with_no_numbers_follow_their_track_tags() =>
        Assert.Equal(["Zinc", "Moss", "Bark"], (await BookAsync("Sides")).Each("title", "chapters"));

    [Fact]
    public async Task A_renamed_book_keeps_its_position_and_a_lost_file_is_named()
    {
        var item = (await BookAsync("Thaw")).Text("item");
        await Lada.Admin.CallAsync("PUT", $"/api/items/{item}/progress", new { position = 3 });
        Lada.Archive.Move($"{Root}/Thaw", $"{Root}/Birch/The Thaw");
        File.Delete(Lada.Archive[$"{Root}/Birch/The Thaw/CD2/02.mp3"]);
        await Lada.Admin.ScanAsync();

        var book = await BookAsync("The Thaw");
        Assert.Equal((item, "3", "Birch"), (book.Text("item"), book.Text("position"), book.Text("author")));
        Assert.Contains("left out of the book: 02.mp3", await Lada.Viewer.GetStringAsync($"/audiobooks/{item}"));
        Assert.Equal(HttpStatusCode.NotFound, await Lada.Viewer.StatusAsync("/audiobooks/none"));
    }

    [Fact]
    public async Task Numbered_recordings_among_the_podcasts_play_from_the_first_and_have_rising_dates()
    {
        var id = (await Lada.Viewer.JsonAsync("/api/podcasts")).Each("id").Single();
        string[] expected = ["Episode 1", "Episode 2", "Episode 10"];
        Assert.Equal(expected, (await Lada.Viewer.GetStringAsync($"/feeds/{id}.m3u")).Entries());
        var items = XDocument.Parse(await Lada.Viewer.GetStringAsync($"/feeds?id={id}")).Descendants("item").ToList();
        var byDate = items.ToDictionary(
            entry => DateTimeOffset.Parse(entry.Element("pubDate")!.Value, CultureInfo.InvariantCulture),
            entry => entry.Element("title")!.Value);
        Assert.Equal(expected, byDate.OrderBy(entry => entry.Key).Select(entry => entry.Value));
    }

    private async Task<JsonElement> BookAsync(string title)
    {
        var books = (await Lada.Admin.JsonAsync("/api/audiobooks")).GetProperty("items").EnumerateArray();
        return await Lada.Admin.JsonAsync($"/api/audiobooks/{books.Single(book => book.Text("title") == title).Text("id")}");
    }

    public sealed class Shelf : LadaFixture
    {
        internal override async Task FillAsync(TestArchive archive)
        {
            foreach (var number in Enumerable.Range(1, 12))
            {
                string[] volume = number == 11 ? ["-af", "volume=0"] : [];
                await archive.AddMediaAsync($"{Root}/Osier/Salt Road/Chapter {number}.mp3", SecondsPerChapter, ["-ar", "8000", .. volume]);
            }

            archive.Write($"{Root}/Osier/Salt Road/cover.jpg", TestArchive.Picture(60, 60, SKColors.Blue, SKEncodedImageFormat.Jpeg));
            await archive.AddDistinctAsync($"{Root}/Thaw/CD1/01.mp3", $"{Root}/Thaw/CD2/01.mp3", $"{Root}/Thaw/CD2/02.mp3");
            foreach (var (place, name) in ((string[])["Zinc", "Moss", "Bark"]).Index())
            {
                await archive.AddMediaAsync($"{Root}/Sides/{name}.mp3", 1, "-metadata", $"track={place + 1}/3");
            }

            await AddM4bAsync(archive);
            foreach (var name in new[] { "Episode 10", "Episode 1", "Episode 2" })
            {
                await archive.AddDistinctAsync($"audio/podcasts/Serial/{name}.mp3");
                File.SetLastWriteTimeUtc(archive[$"audio/podcasts/Serial/{name}.mp3"], new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc));
            }
        }

        private async Task AddM4bAsync(TestArchive archive)
        {
            const string Metadata =
                """
                ;FFMETADATA1
                album=The Pass (Unabridged)
                artist=Alder
                composer=Reed
                date=2011
                [CHAPTER]
                TIMEBASE=1/1
                START=0
                END=2
                title=Up
                [CHAPTER]
                TIMEBASE=1/1
                START=2
                END=4
                title=Down
                """;
            await File.WriteAllTextAsync(Lada.Folder["metadata"], Metadata);
            await Shell.RunAsync(
                "ffmpeg", "-v", "error", "-f", "lavfi", "-i", "sine", "-i", Lada.Folder["metadata"], "-map_metadata", "1", "-t", "4",
                archive[$"{Root}/b00x.m4b"]);
        }
    }
}
