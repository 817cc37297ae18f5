using System.Net;
using System.Net.Http.Json;
using System.Text;
using Lada.Grains.Library.SponsorBlock;
using Lada.Silo;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Tests.Library.SponsorBlock;

public sealed class ImportTests : IAsyncLifetime
{
    private const string Header = "videoID,startTime,endTime,category\n";
    private const string Copy = "youtube/sponsorTimes.csv";

    private readonly TestLada lada = new();

    public async ValueTask InitializeAsync()
    {
        await lada.Archive.AddVideoAsync("paid");
        await lada.Archive.AddVideoAsync("free");
        lada.Archive.Write(Copy, Header + "paid,10,20,sponsor\npaid,100,120,intro\n");
        await lada.StartAsync();
    }

    public ValueTask DisposeAsync() => lada.DisposeAsync();

    [Fact]
    public async Task The_table_is_rebuilt_when_the_copy_changes_or_it_is_empty_and_fetched_segments_stay()
    {
        await lada.Services.GetRequiredService<SegmentStore>().KeepFetchedAsync("paid", [new(300, 310, 600, 0, false, "paid", "sponsor")]);
        Assert.Equal("10-20 300-310", await SkipsAsync());
        Assert.DoesNotContain("SponsorBlock", await lada.Admin.ScanAsync());

        lada.Archive.Write(Copy, Encoding.Unicode.GetBytes(Header + "paid,30,40,sponsor\nbroken\n"));
        Assert.Contains("Imported 1 SponsorBlock segment; skipped 1 bad row, the first on line 3 of sponsorTimes.csv",
            await lada.Admin.ScanAsync());
        Assert.Equal("30-40 300-310", await SkipsAsync());
        Assert.Equal('u',
            await SharedPostgres.ExecuteAsync(lada.Database, "SELECT relpersistence FROM pg_class WHERE relname = 'sponsor_segments'"));

        // What a crash of PostgreSQL does to an unlogged table.
        await SharedPostgres.ExecuteAsync(lada.Database, "TRUNCATE sponsor_segments");
        await lada.StartAsync();
        Assert.Equal("30-40 300-310", await SkipsAsync());
    }

    [Fact]
    public async Task An_import_on_request_stands_until_the_archives_copy_changes()
    {
        await File.WriteAllTextAsync(lada.Folder["a.csv"], Header + "paid,50,60,sponsor\n");
        await File.WriteAllTextAsync(lada.Folder["b.csv"], "endTime;videoID;startTime\n80;paid;70\n");
        await using var command = new LadaProcess(
            [LadaProcess.Program, "import", "sponsorblock", "a.csv", "b.csv", "--urls", lada.Address, "--data", lada.Folder["other"]],
            new() { ["LADA_ADMIN_TOKEN"] = LadaClient.Token },
            lada.Folder.Path);
        Assert.Equal((0, "Imported 2 SponsorBlock segments; skipped 0 bad rows\n"), (await command.WaitForExitAsync(), command.Output));

        await lada.Admin.ScanAsync();
        Assert.Equal("50-60 70-80", await SkipsAsync());
    }

    [Theory]
    [InlineData("", "no header line")]
    [InlineData("<html>Too many requests</html>", "no header line")]
    [InlineData(Header, "no rows")]
    [InlineData(Header + "paid,a,b,sponsor\n", "all its rows are bad, from line 2 on")]
    [InlineData("videoID,startTime,endTime,votes\npaid,1,9,-5\npaid,a,b,0\n", "no segment to skip, and bad rows from line 3 on")]
    public async Task A_useless_file_is_refused_with_its_reason_and_nothing_is_lost(string text, string reason)
    {
        await File.WriteAllTextAsync(lada.Folder["good.csv"], Header + "paid,50,60,sponsor\n");
        lada.Archive.Write(Copy, text);

        Assert.Contains(reason, (await lada.Admin.ImportAsync("sponsorblock", lada.Folder["good.csv"], lada.Archive[Copy])).Text("error"));
        Assert.Contains("1 problem", await lada.Admin.ScanAsync());
        Assert.Contains(reason, (await lada.ProblemsAsync())[Copy]);
        Assert.Equal("10-20", await SkipsAsync());
    }

    [Fact]
    public async Task A_wrong_request_for_an_import_names_the_mistake()
    {
        (object Body, string Reason)[] mistakes =
        [
            (new { kind = "tea", paths = new[] { "/a" } }, "kind must be one of: sponsorblock"),
            (new { kind = "sponsorblock" }, "at least one file"),
            (new { kind = "sponsorblock", paths = new[] { "a.csv" } }, "must begin at the server"),
            (new { kind = "sponsorblock", paths = new[] { lada.Folder.Path } }, "has no file"),
        ];
        foreach (var (body, reason) in mistakes)
        {
            using var answer = await lada.Admin.PostAsJsonAsync("/api/imports", body);
            Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
            Assert.Contains(reason, await answer.Content.ReadAsStringAsync());
        }
    }

    [Fact]
    public async Task While_imports_swap_the_table_a_reader_sees_all_of_one_or_all_of_the_other()
    {
        await File.WriteAllTextAsync(
            lada.Folder["large.csv"], $"{Header}paid,50,60,sponsor\n{string.Concat(Enumerable.Range(0, 50_000).Select(i => $"v{i},1,2,sponsor\n"))}paid,70,80,sponsor\n");
        var imports = Task.WhenAll(Enumerable.Range(0, 4)
            .Select(i => lada.Admin.ImportAsync("sponsorblock", i % 2 == 0 ? lada.Folder["large.csv"] : lada.Archive[Copy])));
        do
        {
            Assert.Contains(await SkipsAsync(), new[] { "10-20", "50-60 70-80" });
        }
        while (!imports.IsCompleted);

        Assert.All(await imports, task => Assert.Equal("done", task.Text("state")));
    }

    [Fact]
    public async Task The_categories_are_a_setting_and_only_videos_with_skips_get_the_border()
    {
        Assert.Equal(["Title of paid"],
            (await lada.Viewer.GetStringAsync("/youtube")).Split("<li class=\"sponsor\">")[1..].Select(card => card.CardTitles()[0]));
        Assert.Contains("CC BY-NC-SA", await lada.Viewer.GetStringAsync("/youtube/video/paid"));

        lada.Settings["LADA_SPONSORBLOCK_CATEGORIES"] = "Intro, sponsor";
        await lada.StartAsync();
        Assert.Equal("10-20 100-120", await SkipsAsync());

        lada.Settings["LADA_SPONSORBLOCK_CATEGORIES"] = "off";
        await lada.StartAsync();
        Assert.DoesNotContain("class=\"sponsor\"", await lada.Viewer.GetStringAsync("/youtube"));

        lada.Settings["LADA_SPONSORBLOCK_CATEGORIES"] = "sponsers";
        Assert.Contains("some of sponsor, selfpromo", (await Assert.ThrowsAsync<OperatorException>(lada.StartAsync)).Message);
    }

    [Fact]
    public async Task The_php_address_plays_only_files_of_its_two_sources()
    {
        lada.Archive.Write("video/movies/film.mkv", "bytes");
        var playlist = await lada.Viewer.GetStringAsync(
            $"/sponsorblock.php?file=paid.mkv&id=paid&parent={TestArchive.Channel}&source=youtube&title=A%0D%0Ab+%7C+c");
        Assert.Equal(["paid", "paid"], playlist.Entries());
        Assert.Contains("#EXTINF:10, - A b | c\n#EXTVLCOPT:start-time=0\n#EXTVLCOPT:stop-time=10\n", playlist);
        Assert.Equal(
            ["free"], (await lada.Viewer.GetStringAsync($"/sponsorblock.php?file=free.mkv&parent={TestArchive.Channel}")).Entries());

        Assert.Equal(
            HttpStatusCode.BadRequest, await lada.Viewer.StatusAsync("/sponsorblock.php?source=video&parent=movies&file=film.mkv"));
        Assert.Equal(HttpStatusCode.NotFound,
            await lada.Viewer.StatusAsync("/sponsorblock.php?source=youtube&parent=../video/movies&file=film.mkv"));
        Assert.Equal(HttpStatusCode.NotFound,
            await lada.Viewer.StatusAsync($"/sponsorblock.php?parent={TestArchive.Channel}&file=paid.info.json"));
    }

    // From a list, whose cards are kept in memory.
    private async Task<string> SkipsAsync()
    {
        var videos = (await lada.Viewer.JsonAsync("/api/videos")).GetProperty("items").EnumerateArray();
        var skips = videos.Single(video => video.Text("id") == "paid").GetProperty("skips").EnumerateArray();
        return string.Join(' ', skips.Select(skip => $"{skip.Text("start")}-{skip.Text("end")}"));
    }
}
