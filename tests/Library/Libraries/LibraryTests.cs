using System.Net;
using System.Text.Json;

namespace Lada.Tests.Library.Libraries;

/// <summary>Each test adds libraries of its own, on "disks" beside the archive.</summary>
public sealed class LibraryTests(LibraryTests.Disks disks) : IClassFixture<LibraryTests.Disks>
{
    private TestLada Lada => disks.Lada;

    private LadaClient Admin => Lada.Admin;

    private TestArchive Disk => new(Lada.Folder["disks"]);

    [Fact]
    public async Task Two_folders_in_one_setting_are_two_libraries_and_the_first_keeps_its_address()
    {
        var libraries = (await Admin.JsonAsync("/api/libraries")).GetProperty("items").EnumerateArray().ToList();
        Assert.Equal("/data/video/movies/", libraries.Single(library => library.Text("path") == Disk["first"]).Text("url"));
        var second = libraries.Single(library => library.Text("path") == Disk["second"]);
        Assert.Equal(("movies", "second", "setting"), (second.Text("kind"), second.Text("name"), second.Text("origin")));
        Assert.Superset(new HashSet<string> { "Alder", "Birch" }, (await TitlesAsync()).ToHashSet());
        Assert.Equal(HttpStatusCode.OK, await Admin.StatusAsync($"{second.Text("url")}Birch (2002).mp4"));

        var (status, refusal) = await Admin.TryAsync("DELETE", $"/api/libraries/{second.Text("id")}");
        Assert.Equal(409, status);
        Assert.Contains("LADA_ROOTS__MOVIES", refusal.Text("detail"));
    }

    [Fact]
    public async Task A_library_that_is_removed_moved_or_added_again_keeps_its_items_and_marks()
    {
        await Disk.AddDistinctAsync("old/Cedar (2003).mp4");
        var library = await AddAsync("movies", "old");
        var item = await ItemAsync("Cedar");
        await Admin.CallAsync("PUT", $"/api/items/{item}/watched");

        await Admin.CallAsync("DELETE", $"/api/libraries/{library.Text("id")}");
        await Admin.ScanAsync();
        Assert.DoesNotContain("Cedar", await TitlesAsync());
        Assert.DoesNotContain("Cedar", await Admin.GetStringAsync("/admin"));
        Assert.Equal(HttpStatusCode.NotFound, await Admin.StatusAsync($"{library.Text("url")}Cedar (2003).mp4"));
        Assert.True(File.Exists(Disk["old/Cedar (2003).mp4"]));

        Assert.Equal(library.Text("id"), (await AddAsync("movies", "old")).Text("id"));
        Disk.Move("old", "new");
        Assert.Contains("does not exist", (await Admin.JsonAsync($"/api/libraries/{library.Text("id")}")).Text("problems"));
        await Admin.CallAsync("PATCH", $"/api/libraries/{library.Text("id")}", new { path = Disk["new"] + "/" });
        await Admin.ScanAsync();
        var found = await Admin.JsonAsync($"/api/items/{item}");
        Assert.Equal((true, false), (found.Flag("watched"), found.Flag("missing")));
    }

    [Fact]
    public async Task The_id_of_a_removed_library_goes_to_no_other_folder()
    {
        Disk.Write("a/Same/x.txt", "");
        Disk.Write("b/Same/x.txt", "");
        var first = await AddAsync("music", "a/Same");
        await Admin.CallAsync("DELETE", $"/api/libraries/{first.Text("id")}");
        Assert.Equal(("same", "same-2"), (first.Text("id"), (await AddAsync("music", "b/Same")).Text("id")));
    }

    [Fact]
    public async Task What_is_excluded_leaves_the_lists_without_being_called_missing()
    {
        await Disk.AddDistinctAsync("mixed/Dogwood (2004).mp4", "mixed/Private/Elm (2005).mp4");
        var id = (await AddAsync("movies", "mixed")).Text("id");
        Assert.Contains("Elm", await TitlesAsync());

        using var saved = await Admin.SubmitAsync(
            $"/admin/libraries/{id}", $"/admin/libraries/{id}", ("name", "Mixed"), ("exclude", "\r\n private/ \r\n"));
        Assert.Equal(HttpStatusCode.Redirect, saved.StatusCode);
        await Admin.ScanAsync();
        Assert.Equal(["Dogwood"], (await TitlesAsync()).Intersect(["Dogwood", "Elm"]));
        Assert.DoesNotContain("Elm", await Admin.GetStringAsync("/admin"));
    }

    [Fact]
    public async Task A_library_inside_another_is_reported_and_has_its_files_alone()
    {
        await Disk.AddDistinctAsync("outer/Fir (2006).mp4", "outer/inner/Gorse (2007).mp4");
        var outer = await AddAsync("movies", "outer");
        var inner = await AddAsync("movies", "outer/inner");
        Assert.Contains("overlaps “outer”", inner.GetProperty("problems")[0].GetString());
        Assert.Contains("overlaps “outer”", await Admin.GetStringAsync("/admin"));
        var files = (await Admin.JsonAsync($"/api/items/{await ItemAsync("Gorse")}")).Each("path", "files");
        Assert.Equal(["libraries/inner/Gorse (2007).mp4"], files);

        using var viewer = await Lada.SignedInAsync("outsider");
        await Admin.CallAsync("PATCH", "/api/accounts/outsider", new { libraries = new[] { outer.Text("id") } });
        Assert.Equal(HttpStatusCode.OK, await viewer.StatusAsync("/data/libraries/outer/Fir (2006).mp4"));
        Assert.Equal(HttpStatusCode.NotFound, await viewer.StatusAsync("/data/libraries/outer/inner/Gorse (2007).mp4"));

        await Admin.CallAsync("PATCH", $"/api/libraries/{outer.Text("id")}", new { exclude = (string[])["/inner"] });
        Assert.DoesNotContain("overlaps", await Admin.GetStringAsync("/admin"));
    }

    [Fact]
    public async Task A_series_may_span_two_libraries()
    {
        await Disk.AddDistinctAsync("tv1/Hazel/Season 1/Hazel S01E01.mp4", "tv2/Hazel/Season 2/Hazel S02E01.mp4");
        await AddAsync("series", "tv1");
        await AddAsync("series", "tv2");
        var series = Assert.Single((await Admin.JsonAsync("/api/series")).GetProperty("items").EnumerateArray());
        Assert.Equal("2", series.Text("episodeCount"));
    }

    [Fact]
    public async Task Media_in_no_library_is_named_until_it_is_added_or_ignored()
    {
        await Lada.Archive.AddDistinctAsync("Ivy Films/Ivy (2008).mp4", "video/Spare/Juniper (2009).mp4");
        await Admin.ScanAsync();
        Assert.Contains($"{Lada.Archive["Ivy Films"]} holds 1 film, and is in no library.", await Admin.GetStringAsync("/"));
        Assert.Contains(Lada.Archive["video/Spare"], await Admin.GetStringAsync("/admin"));

        await Admin.CallAsync("POST", "/api/libraries", new { kind = "Movies", path = Lada.Archive["Ivy Films"] });
        await Admin.SubmitAsync("/admin", "/admin/strays", ("folder", Lada.Archive["video/Spare"]), ("ignored", "1"));
        await Admin.ScanAsync();
        Assert.Contains("Ivy", await TitlesAsync());
        Assert.DoesNotContain("in no library", await Admin.GetStringAsync("/"));
        Assert.Contains("Stop ignoring", await Admin.GetStringAsync("/admin/libraries"));
    }

    [Fact]
    public async Task A_file_that_its_library_cannot_read_is_named()
    {
        await Disk.AddDistinctAsync("odd/Larch (2010).mp4", "odd/theme.mp3", "odd/song.mp3");
        foreach (var name in new[] { "packed.rar", "packed.r00", "packed.r01", "old.RM", "notes.txt" })
        {
            Disk.Write($"odd/{name}", "bytes");
        }

        await AddAsync("movies", "odd");
        var problems = (await Lada.ProblemsAsync()).Where(problem => problem.Key.StartsWith("libraries/odd/", StringComparison.Ordinal));
        Assert.Equal(["old.RM", "packed.r00", "song.mp3"], problems.Select(problem => Path.GetFileName(problem.Key)));
        Assert.Contains(problems, problem => problem.Value.Contains("cannot read .rar files", StringComparison.Ordinal));

        File.Delete(Disk["odd/old.RM"]);
        await Admin.ScanAsync();
        Assert.DoesNotContain("libraries/odd/old.RM", (await Lada.ProblemsAsync()).Keys);
    }

    [Theory]
    [InlineData("films", "disks/first", 400, "kind must be one of: movies")]
    [InlineData("movies", null, 400, "path must name")]
    [InlineData("movies", "disks/none", 400, "does not exist")]
    [InlineData("movies", "disks/first/Alder (2001).mp4", 400, "is a file")]
    [InlineData("movies", "data", 400, "Lada's own data")]
    [InlineData("movies", "/", 400, "the system's own files")]
    [InlineData("series", "disks/second/../first/", 409, "is the folder of “Movies” already")]
    public async Task A_wrong_library_is_refused_with_the_reason(string kind, string? folder, int expected, string reason)
    {
        var before = await Admin.TotalAsync("/api/libraries");
        var path = folder is null or "/" ? folder : Lada.Folder[folder];
        var (status, answer) = await Admin.TryAsync("POST", "/api/libraries", new { kind, path });
        Assert.Equal(expected, status);
        Assert.Contains(reason, answer.Text("detail"));
        Assert.Equal(before, await Admin.TotalAsync("/api/libraries"));
    }

    [Fact]
    public async Task A_refused_folder_comes_back_in_the_set_up_beside_those_given_before()
    {
        await Disk.AddDistinctAsync("given/Maple (2011).mp4");
        var page = $"/admin/setup?folder={Uri.EscapeDataString(Disk["given"])}";
        using var answer = await Admin.SubmitAsync(
            page, "/admin/setup/folders", ("folder", Disk["given"]), ("path", "Movies"), ("_page", page));
        var html = await answer.Content.ReadAsStringAsync();
        Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
        Assert.Contains("must be a whole path", html);
        Assert.Contains("given: 1 film", html);
    }

    [Fact]
    public async Task The_menu_has_only_sections_that_hold_something_and_an_admin_reaches_the_rest()
    {
        Assert.Equal((true, false), (await HasInMenuAsync(Lada.Viewer, "/movies"), await HasInMenuAsync(Lada.Viewer, "/audiobooks")));
        Assert.True(await HasInMenuAsync(Admin, "/audiobooks"));

        await Disk.AddDistinctAsync("books/Oak/1.mp3");
        await AddAsync("audiobooks", "books");
        await Wait.UntilAsync(() => HasInMenuAsync(Lada.Viewer, "/audiobooks"), "the menu has the audiobooks");

        static async Task<bool> HasInMenuAsync(LadaClient client, string address) =>
            (await client.GetStringAsync("/search")).Links().Exists(link => link.Href == address);
    }

    [Fact]
    public async Task Limits_are_checked_and_only_the_given_ones_change()
    {
        await Admin.CallAsync("POST", "/api/accounts", new { name = "child", libraries = (string[])["movies"] });
        var changed = await Admin.CallAsync("PATCH", "/api/accounts/child", new { mayChangeShared = false });
        Assert.Equal(
            ("""["movies"]""", null, false), (changed.Text("libraries"), changed.Text("sections"), changed.Flag("mayChangeShared")));
        Assert.Contains("Visitors see more than child", await Admin.GetStringAsync("/admin/accounts"));

        var (status, refusal) = await Admin.TryAsync("PATCH", "/api/accounts/child", new { libraries = (string[])["cartoons"] });
        Assert.Equal(400, status);
        Assert.Contains("“cartoons” is none of the libraries", refusal.Text("detail"));
        Assert.Equal(409, (await Admin.TryAsync("PATCH", "/api/accounts/admin", new { libraries = (string[])["movies"] })).Status);
        Assert.Null((await Admin.CallAsync("PATCH", "/api/accounts/child", new { libraries = (string[]?)null })).Text("libraries"));
    }

    private async Task<JsonElement> AddAsync(string kind, string folder)
    {
        var library = await Admin.CallAsync("POST", "/api/libraries", new { kind, path = Disk[folder] });
        await Admin.ScanAsync();
        return library;
    }

    private async Task<string[]> TitlesAsync() => (await Admin.JsonAsync("/api/movies")).Each("title");

    private async Task<string> ItemAsync(string title) => (await Admin.JsonAsync("/api/movies"))
        .GetProperty("items").EnumerateArray().Single(movie => movie.Text("title") == title).Text("item")!;

    public sealed class Disks : LadaFixture
    {
        internal override async Task FillAsync(TestArchive archive)
        {
            var disks = new TestArchive(Lada.Folder["disks"]);
            await disks.AddMediaAsync("first/Alder (2001).mp4", seconds: 3);
            await disks.AddMediaAsync("second/Birch (2002).mp4", seconds: 4);
            Lada.Settings["LADA_ROOTS__MOVIES"] = $"{disks["first"]};{disks["second"]}";
        }
    }
}
