namespace Lada.Tests.Library.Items;

/// <summary>Marks and ids follow a work, whatever happens to its files, and different works stay apart.</summary>
[Fast]
public sealed class FollowingTests : IAsyncLifetime
{
    private const string Series = "video/series";
    private const string Movies = "video/movies";

    private ScannedLibrary library = null!;

    private TestArchive Archive => library.Archive;

    public async ValueTask InitializeAsync() => library = await ScannedLibrary.CreateAsync();

    public ValueTask DisposeAsync() => library.DisposeAsync();

    [Fact]
    public async Task A_remake_that_arrives_while_the_original_is_away_gets_none_of_its_marks()
    {
        var original = await AddMarkedAsync($"{Series}/Doctor Who/S01E01.mkv");
        Archive.Move($"{Series}/Doctor Who", ".away");
        library.Add($"{Series}/Doctor Who (2005)/S01E01.mkv");
        await library.ScanAsync();
        Assert.Empty(await library.MarkedAsync());

        Archive.Move(".away", $"{Series}/Doctor Who");
        await AssertOnlyMarkedAsync(original.Path, original);
        Assert.Equal(["doctor-who-2005", "doctor-who"], (await library.ListAsync()).Select(file => file.Parent));
    }

    [Theory]
    [InlineData($"{Series}/Show/S01E01.mkv", $"{Series}/Show/S00E01.mkv")]
    [InlineData($"{Movies}/Dust (1952).mkv", $"{Movies}/Spurs (1960).mkv")]
    [InlineData("youtube/home/holiday.mkv", "youtube/home/summer.mkv")]
    public async Task A_work_that_was_taken_for_a_replacement_gives_the_marks_back_when_the_original_returns(string path, string back)
    {
        var original = await AddMarkedAsync(path);
        Archive.Move(original.Path, ".away");
        library.Add(original.Path);
        await library.ScanAsync();
        Assert.Equal([original.Path], await library.MarkedAsync());

        Archive.Move(".away", back);
        await AssertOnlyMarkedAsync(back, original);
    }

    [Fact]
    public async Task A_series_is_renamed_file_by_file_with_a_scan_in_the_middle()
    {
        library.Add($"{Series}/Old/S01E01.mkv");
        var second = await AddMarkedAsync($"{Series}/Old/S01E02.mkv");
        Archive.Move($"{Series}/Old/S01E01.mkv", $"{Series}/New/S01E01.mkv");
        await library.ScanAsync();
        Archive.Move(second.Path, $"{Series}/New/S01E02.mkv");

        await AssertOnlyMarkedAsync($"{Series}/New/S01E02.mkv", second);
    }

    [Fact]
    public async Task Two_versions_that_are_renamed_one_after_the_other_are_one_item_again()
    {
        var first = await AddMarkedAsync($"{Series}/Old/S01E01 720p.mkv");
        library.Add($"{Series}/Old/S01E01 1080p.mkv");
        await library.ScanAsync();
        foreach (var name in new[] { "S01E01 1080p.mkv", "S01E01 720p.mkv" })
        {
            Archive.Move($"{Series}/Old/{name}", $"{Series}/New/{name}");
            await library.ScanAsync();
        }

        Assert.Equal([first.Item, first.Item], (await library.ListAsync()).Select(file => file.Item));
        Assert.Equal(2, (await library.MarkedAsync()).Length);
    }

    [Theory]
    [InlineData($"{Series}/Old/S01E01.mkv", $"{Series}/New/S01E01.mkv")]
    [InlineData($"{Movies}/Old (2001).mkv", $"{Movies}/New (2002).mkv")]
    [InlineData("audio/music/Band/Old/01 Song.mp3", "audio/music/Band/New/01 Song.mp3")]
    [InlineData("photos/Old/a.jpg", "photos/New/b.jpg")]
    [InlineData("youtube/home/old.mkv", "youtube/home/new.mkv")]
    public async Task A_file_is_linked_under_a_new_name_and_scanned_and_then_removed(string from, string to)
    {
        var original = await AddMarkedAsync(from);
        await library.LinkAsync(from, to);
        await library.ScanAsync();
        library.Delete(from);

        await AssertOnlyMarkedAsync(to, original);
    }

    [Fact]
    public async Task A_series_that_is_copied_with_new_times_keeps_its_address()
    {
        var original = await AddMarkedAsync($"{Series}/Old/S01E01.mkv");
        library.Copy(original.Path, $"{Series}/New/Pilot 1x01.mkv");
        library.Delete(original.Path);

        var copy = await AssertOnlyMarkedAsync($"{Series}/New/Pilot 1x01.mkv", original);
        Assert.Equal((original.Id, "old"), (copy.Id, copy.Parent));
    }

    [Fact]
    public async Task A_series_is_moved_into_another_as_its_second_season()
    {
        library.Add($"{Series}/Show/S01E01.mkv");
        var sequel = await AddMarkedAsync($"{Series}/Sequel/01.mkv");
        Archive.Move($"{Series}/Sequel", $"{Series}/Show/Season 2");

        Assert.Equal("show", (await AssertOnlyMarkedAsync($"{Series}/Show/Season 2/01.mkv", sequel)).Parent);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(+1)]
    public async Task The_numbers_of_forty_episodes_all_change_by_one(int change)
    {
        static string PathOf(int number) => $"{Series}/Show/S01E{number:00}.mkv";
        var numbers = Enumerable.Range(2, 40).ToList();
        library.Add(numbers.Select(PathOf));
        await library.ScanAsync();
        var before = await library.ListAsync();
        foreach (var number in numbers.OrderBy(number => -change * number))
        {
            Archive.Move(PathOf(number), PathOf(number + change));
        }

        await library.ScanAsync();

        Assert.Equal(before.Select(file => (file.Id, file.Item)), (await library.ListAsync()).Select(file => (file.Id, file.Item)));
        Assert.Empty(await library.MissingAsync());
    }

    [Fact]
    public async Task An_episode_that_takes_the_number_of_a_deleted_one_does_not_get_its_marks()
    {
        library.Add($"{Series}/Show/S01E02.mkv");
        var deleted = await AddMarkedAsync($"{Series}/Show/S01E01.mkv");
        library.Delete(deleted.Path);
        Archive.Move($"{Series}/Show/S01E02.mkv", deleted.Path);
        await library.ScanAsync();

        Assert.Empty(await library.MarkedAsync());
    }

    [Theory]
    [InlineData($"{Movies}/Flim (2000).mkv", $"{Movies}/Film (2000).mkv")]
    [InlineData("youtube/home/holiday.mkv", "youtube/home/summer.mkv")]
    public async Task A_renamed_file_that_was_forgotten_has_its_marks_when_it_returns(string first, string renamed)
    {
        library.Add($"{Path.GetDirectoryName(first)}/Other (1999).mkv");
        var original = await AddMarkedAsync(first);
        Archive.Move(first, renamed);
        await library.ScanAsync();
        Archive.Move(renamed, ".away");
        await library.ScanAsync();
        await library.ForgetAsync();
        Assert.Empty(await library.MissingAsync());

        Archive.Move(".away", renamed);
        await AssertOnlyMarkedAsync(renamed, original);
    }

    [Theory]
    [InlineData("audio/music/Band", "01 Song.mp3")]
    [InlineData("photos", "a.jpg")]
    public async Task Tracks_and_photos_keep_their_ids_when_their_folder_is_renamed(string parent, string name)
    {
        var original = await AddMarkedAsync($"{parent}/Old/{name}");
        Archive.Move($"{parent}/Old", $"{parent}/New");

        Assert.Equal(original.Id, (await AssertOnlyMarkedAsync($"{parent}/New/{name}", original)).Id);
    }

    [Fact]
    public async Task Files_of_one_size_that_begin_alike_are_told_apart_by_their_middles()
    {
        var sample = await File.ReadAllBytesAsync(Path.Join(Releases.Release.Parent, "sample.mkv"));
        Archive.Write($"{Movies}/One (2001).mkv", [.. sample, .. new byte[20_000]]);
        await library.ScanAsync();
        await library.MarkAsync($"{Movies}/One (2001).mkv");
        library.Delete($"{Movies}/One (2001).mkv");
        Archive.Write($"{Movies}/Two (2002).mkv", [.. sample, .. new byte[10_000], 1, .. new byte[9_999]]);
        await library.ScanAsync();

        Assert.Empty(await library.MarkedAsync());
    }

    [Fact]
    public async Task Files_that_are_renamed_to_be_the_parts_of_a_movie_become_one_item()
    {
        library.Add($"{Movies}/second.mkv");
        var first = await AddMarkedAsync($"{Movies}/first.mkv");
        Archive.Move($"{Movies}/first.mkv", $"{Movies}/Film (1999) cd1.mkv");
        Archive.Move($"{Movies}/second.mkv", $"{Movies}/Film (1999) cd2.mkv");
        await library.ScanAsync();
        Assert.Equal([first.Item, first.Item], (await library.ListAsync()).Select(file => file.Item));

        library.Delete($"{Movies}/Film (1999) cd2.mkv");
        await library.ScanAsync();
        Assert.Equal([$"{Movies}/Film (1999) cd2.mkv"], await library.MissingAsync());
    }

    [Theory]
    [InlineData($"{Series}/The Office [US]/S01E01.mkv", $"{Series}/The Office [UK]/S01E01.mkv")]
    [InlineData($"{Series}/The Office [US] S01E01.mkv", $"{Series}/The Office [UK] S01E01.mkv")]
    [InlineData($"{Series}/K-On!/S01E01.mkv", $"{Series}/K-On!!/S01E01.mkv")]
    [InlineData($"{Series}/Show/Specials/Christmas.mkv", $"{Series}/Show/Extras/Christmas.mkv")]
    [InlineData($"{Movies}/Hamlet [Olivier].mkv", $"{Movies}/Hamlet [Branagh].mkv")]
    [InlineData($"{Movies}/Hamlet/Hamlet [Olivier].mkv", $"{Movies}/Hamlet/Hamlet [Branagh].mkv")]
    [InlineData($"{Movies}/Mum/Christmas/movie.mkv", $"{Movies}/Dad/Christmas/movie.mkv")]
    [InlineData("youtube/a/Whales [Documentary].mkv", "youtube/a/Bees [Documentary].mkv")]
    [InlineData("youtube/a/Celebration.mkv", "youtube/b/Celebration.mkv")]
    public async Task Namesakes_stay_apart_also_while_one_is_away(string one, string other)
    {
        var marked = await AddMarkedAsync(one);
        Archive.Move(one, ".away");
        library.Add(other);
        await library.ScanAsync();
        Assert.Empty(await library.MarkedAsync());

        Archive.Move(".away", one);
        await AssertOnlyMarkedAsync(one, marked);
    }

    [Theory]
    [InlineData($"{Series}/Mr. Bean/S01E01.mkv", $"{Series}/Mr.Bean.S01.1080p [GRP]/S01E01.mkv")]
    [InlineData($"{Series}/Show/S01E01.mkv", $"{Series}/[Group] Show [Dual Audio]/S01E01.mkv")]
    [InlineData($"{Movies}/HD/Dust (1952) [1080p] [A].mkv", $"{Movies}/4K/Dust.1952.2160p.mkv")]
    public async Task Versions_are_one_item(string one, string other)
    {
        await AddMarkedAsync(one);
        library.Add(other);
        await library.ScanAsync();

        Assert.Equal(2, (await library.MarkedAsync()).Length);
    }

    private async Task<ScannedFile> AddMarkedAsync(string path)
    {
        library.Add(path);
        await library.ScanAsync();
        await library.MarkAsync(path);
        return await library.FindAsync(path);
    }

    /// <summary>Scans, and expects the item there, with nothing else marked and nothing missing.</summary>
    private async Task<ScannedFile> AssertOnlyMarkedAsync(string path, ScannedFile original)
    {
        await library.ScanAsync();
        Assert.Equal([path], await library.MarkedAsync());
        Assert.Empty(await library.MissingAsync());
        var file = await library.FindAsync(path);
        Assert.Equal(original.Item, file.Item);
        return file;
    }
}
