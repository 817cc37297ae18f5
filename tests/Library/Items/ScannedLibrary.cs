using Dapper;
using Lada.Grains.Features.Movies;
using Lada.Grains.Features.Music;
using Lada.Grains.Features.Photos;
using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Processes;
using Lada.Tests.Releases;
using Npgsql;
using SkiaSharp;

namespace Lada.Tests.Library.Items;

/// <summary>A present file, with the marks that its item shows.</summary>
internal sealed record ScannedFile(string Path, string Id, string Item, string Parent, string[] Watchers, string[] Tags);

/// <summary>An archive with the real scanners and a database, but no silo. Its paths begin with their root.</summary>
internal sealed class ScannedLibrary : IAsyncDisposable
{
    private static readonly string[] Roots = [SeriesScanner.Root, MovieScanner.Root, Track.Root, Photo.Root, YoutubeScanner.Root];
    private static readonly byte[] Picture = TestArchive.Picture(16, 16, SKColors.Red, SKEncodedImageFormat.Jpeg);

    private readonly TempFolder folder = new();
    private readonly ArchiveFiles files;
    private readonly IScanner[] scanners;
    private NpgsqlConnection connection = null!;
    private DateTime clock = new(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc);
    private int made;

    private ScannedLibrary(TestDatabase database)
    {
        Database = database;
        Archive = new TestArchive(Directory.CreateDirectory(folder["archive"]).FullName);
        ArchiveRoot[] roots = [new("", Archive.Root), .. Roots.Select(root => new ArchiveRoot(root, Archive[root]))];
        files = new ArchiveFiles(new ArchiveLayout(roots, LinkTargets: [], folder["data"]));
        scanners =
        [
            new SeriesScanner(files), new MovieScanner(files), new MusicScanner(files), new PhotoScanner(files),
            new YoutubeScanner(files, MemoryBudget.ForThisProcess()),
        ];
    }

    public TestArchive Archive { get; }

    public TestDatabase Database { get; }

    public static async Task<ScannedLibrary> CreateAsync()
    {
        var library = new ScannedLibrary(await TestDatabase.CreateAsync());
        library.connection = await library.Database.Address.OpenAloneAsync(CancellationToken.None);
        await library.connection.ExecuteAsync(ScanTask.SessionSettings);
        return library;
    }

    /// <summary>Real files whose bytes no other has. Each has a later time than the one before.</summary>
    public void Add(params IEnumerable<string> paths)
    {
        foreach (var path in paths)
        {
            var extension = Path.GetExtension(path);
            var sample = extension == ".jpg" ? Picture : File.ReadAllBytes(Path.Join(Release.Parent, $"sample{extension}"));
            made++;

            // Another file may be a hard link to the old bytes.
            Delete(path);
            Archive.Write(path, [.. sample, .. new byte[made]]);
            Touch(path);
        }
    }

    /// <summary>The copy has a new time.</summary>
    public void Copy(string from, string to)
    {
        Archive.Write(to, File.ReadAllBytes(Archive[from]));
        Touch(to);
    }

    public async Task LinkAsync(string from, string to)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Archive[to])!);
        await Shell.RunAsync("ln", Archive[from], Archive[to]);
    }

    public void Delete(string path)
    {
        if (File.Exists(Archive[path]))
        {
            File.Delete(Archive[path]);
        }
    }

    /// <summary>Scans, and expects no problem with any file.</summary>
    public async Task ScanAsync() => Assert.Empty(await ScanForProblemsAsync());

    public async Task<List<string>> ScanForProblemsAsync()
    {
        foreach (var scanner in scanners.Where(scanner => Directory.Exists(Archive[scanner.Roots[0]])))
        {
            var run = new ScanRun(scanner, files, new MountGuard(files, Database.Sql), connection, TaskScheduler.Default, (_, _) => { });
            await run.RunAsync(CancellationToken.None);
        }

        return await Database.Sql.ListAsync<string>(
            "SELECT path || ': ' || reason FROM scan_problems WHERE folder IS NOT NULL ORDER BY 1");
    }

    public async Task ForgetAsync()
    {
        await new MissingFilesGrain(Database.Sql).ForgetAsync();
        await new LibraryGrain(Database.Sql, null!, null!, null!).ForgetMissingAsync();
    }

    /// <summary>Ticks a file's item for the profile of this name, and gives it a tag of the same name.</summary>
    public async Task MarkAsync(string path, string name = "mark")
    {
        var item = (await FindAsync(path)).Item;
        await new UserStateStore(Database.Sql).ChangeAsync(name, [item], (state, now) => state.WithWatched(true, now));
        await new TagsGrain(Database.Sql).ChangeAsync(name, [item], []);
    }

    public async Task<ScannedFile> FindAsync(string path) => (await ListAsync()).Single(file => file.Path == path);

    public async Task<List<ScannedFile>> ListAsync()
    {
        var rows = await Database.Sql.ListAsync<(string Path, string Id, string Item, string Parent, string[] Watchers, string[] Tags)>(
            """
            SELECT path, f.id, i.id, i.parent,
                ARRAY(SELECT profile FROM user_state WHERE item_id = i.id AND watched ORDER BY 1),
                ARRAY(SELECT tag FROM item_tags WHERE item_id = i.id ORDER BY 1)
            FROM files f JOIN items i ON i.id = f.item_id AND i.merged_into IS NULL WHERE state = 'present' ORDER BY path
            """);
        Assert.All(rows, row => Assert.Equal(row.Watchers, row.Tags));
        return rows.ConvertAll(row => new ScannedFile(row.Path, row.Id, row.Item, row.Parent, row.Watchers, row.Tags));
    }

    public async Task<string[]> MarkedAsync() => [.. (await ListAsync()).Where(file => file.Tags.Length > 0).Select(file => file.Path)];

    public async Task<string[]> MissingAsync() =>
        [.. await Database.Sql.ListAsync<string>("SELECT path FROM files WHERE state = 'missing' ORDER BY path")];

    public async ValueTask DisposeAsync()
    {
        await connection.DisposeAsync();
        await Database.DisposeAsync();
        await folder.DisposeAsync();
    }

    private void Touch(string path)
    {
        clock = clock.AddMinutes(1);
        File.SetLastWriteTimeUtc(Archive[path], clock);
    }
}
