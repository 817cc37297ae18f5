using System.Net;
using System.Text.Json;
using Lada.Tests.Library.Upstream;

namespace Lada.Tests.Admin.Storage;

[Collection(nameof(KeepingLada))]
public class StoragePageTests(KeepingLada shared)
{
    private TestLada Lada => shared.Lada;

    [Fact]
    public async Task Libraries_show_under_their_disk_with_their_growth_and_series_with_their_sizes()
    {
        await Lada.Archive.AddDistinctAsync("video/series/Moor & Fen/S01E01.mkv", "video/series/Moor & Fen/S01E02.mkv");
        await Lada.Admin.ScanAsync();
        var bytes = Directory.GetFiles(Lada.Archive["video/series/Moor & Fen"]).Sum(file => new FileInfo(file).Length);
        Assert.Contains("too little history", await Lada.Admin.GetStringAsync("/admin/storage"));

        // It has grown by a gigabyte a day, and a terabyte was moved in five days ago.
        await shared.Sql.ExecuteAsync(
            """
            INSERT INTO stats_sizes SELECT current_date - age, 'video/series', (50 - age) * 1e9 + (age < 5)::integer * 1e12, now()
            FROM generate_series(0, 40) AS age
            """);
        var storage = await Lada.Admin.JsonAsync("/api/storage");
        var disk = Assert.Single(storage.GetProperty("disks").EnumerateArray());
        var library = disk.GetProperty("libraries").EnumerateArray().Single(one => one.Text("id") == "series");
        Assert.Equal(bytes, NumberOf(library, "bytes"));
        Assert.Equal(29_000_000_000, NumberOf(disk, "growthBytes"));
        Assert.Equal((NumberOf(disk, "freeBytes") - NumberOf(disk, "reserveBytes")) / 1_000_000_000, NumberOf(disk, "daysUntilFull"));
        var series = storage.GetProperty("largest").GetProperty("items").EnumerateArray().Single(one => one.Text("library") == "series");
        Assert.Equal(bytes, NumberOf(series, "bytes"));

        var page = await Lada.Admin.GetStringAsync("/admin/storage");
        Assert.Contains("At this rate it will be full", page);
        Assert.Contains($"/admin/delete?library=series&amp;parent={series.Text("parent")}", page);
        Assert.Equal(HttpStatusCode.OK, await Lada.Admin.StatusAsync(page.Links().Single(link => link.Text == "Moor & Fen").Href));
    }

    [Fact]
    public async Task A_library_whose_disk_is_away_is_not_shown_under_the_disk_of_its_mount_point()
    {
        await Lada.Archive.AddDistinctAsync("video/movies/Film (2000).mkv");
        await Lada.Admin.ScanAsync();
        File.Delete(Lada.Archive["video/movies/Film (2000).mkv"]);

        var storage = await Lada.Admin.JsonAsync("/api/storage");

        Assert.Contains("movies", storage.Each("id", "unreachable"));
        Assert.DoesNotContain("movies", storage.GetProperty("disks")[0].Each("id", "libraries"));
        Assert.Contains("Out of reach", await Lada.Admin.GetStringAsync("/admin/storage"));
    }

    [Fact]
    public async Task The_pages_are_for_admins_and_refuse_wrong_numbers()
    {
        using var member = await Lada.SignedInAsync("anna");
        foreach (var path in new[] { "/admin/storage", "/admin/only-here", "/api/storage", "/api/only-here", "/api/only-here/paths" })
        {
            Assert.Equal(HttpStatusCode.OK, await Lada.Admin.StatusAsync(path));
            Assert.Equal(HttpStatusCode.Forbidden, await member.StatusAsync(path));
        }

        foreach (var name in new[] { "storage", "only-here" })
        {
            Assert.Equal(HttpStatusCode.BadRequest, await Lada.Admin.StatusAsync($"/admin/{name}?page=x"));
            Assert.Equal(HttpStatusCode.NotFound, await Lada.Admin.StatusAsync($"/admin/{name}?page=99"));
            Assert.Equal(HttpStatusCode.BadRequest, await Lada.Admin.StatusAsync($"/api/{name}?limit=-1"));
        }
    }

    private static long NumberOf(JsonElement json, string name) => json.GetProperty(name).GetInt64();
}
