using CsCheck;
using Lada.Grains.Features.Mirrors;
using Lada.Grains.Features.Mirrors.Fetching;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Http;
using Lada.Tests.Jobs;

namespace Lada.Tests.Features.Mirrors;

[Fast]
public class UpdateTests
{
    private static readonly byte[] Database = PackageTree.Tar(("a-1/desc", "%FILENAME%\na.pkg.tar.zst\n\n%CSIZE%\n3\n"u8.ToArray()));

    [Theory]
    [InlineData("rsync://mirror.example/pub/ArchLinux/", "software/arch")]
    [InlineData("rsync://mirror.example/artix-linux/repos/", "software/artix")]
    [InlineData("rsync://mirror1.artixlinux.org/repos/", "software/artix")]
    [InlineData("https://mirror.example/archlinux/archzfs/x86_64/", "software/archzfs/x86_64")]
    [InlineData("https://forge.example/archzfs/archzfs/releases/download/experimental/", "software/archzfs")]
    [InlineData("https://mirror.example/extras/tools.db", "software/extras")]
    [InlineData("https://mirror.example/archlinuxarm/", "software/archlinuxarm")]
    [InlineData("https://mirror.example/git_cloned/", "software/mirror.example")]
    public void A_mirror_of_a_known_distribution_goes_into_its_folder(string url, string folder) =>
        Assert.Equal(folder, Preset.FolderOf(new SourceSettings(url, null, [])));

    [Theory]
    [InlineData("cat")]
    [InlineData("gzip")]
    [InlineData("xz")]
    [InlineData("zstd")]
    public async Task A_database_is_read_however_it_is_packed_and_damage_is_noticed(string packer)
    {
        await using var folder = new TempFolder();
        await File.WriteAllBytesAsync(folder["in"], Database);
        await Shell.RunAsync("sh", "-c", "gunzip <\"$1\" | $0 >\"$2\"", packer, folder["in"], folder["db"]);
        Assert.Equal([new Package("a.pkg.tar.zst", 3)], PacmanDatabase.Read(folder["db"]));
        Assert.True(PacmanDatabase.IsDatabase(folder["db"]));
        var whole = await File.ReadAllBytesAsync(folder["db"]);
        await File.WriteAllBytesAsync(folder["db"], whole[..60]);
        Assert.Throws<InvalidDataException>(() => PacmanDatabase.Read(folder["db"]));
        Gen.Select(Gen.Int[0, Math.Min(whole.Length, 600) - 1], Gen.Byte).HoldsFor(
            damage =>
            {
                File.WriteAllBytes(folder["db"], [.. whole[..damage.Item1], damage.Item2, .. whole[(damage.Item1 + 1)..]]);
                Assert.InRange(PacmanDatabase.ReadOrNothing(folder["db"]).Count, 0, 1);
            },
            count: 150);
    }

    [Fact]
    public async Task A_broken_repository_keeps_its_packages_and_holds_up_no_other()
    {
        await using var folder = new TempFolder();
        var mirror = new MirrorFolder(folder.Path, "s");
        Apply(mirror, ("one/one.db", Database), ("one/a.pkg.tar.zst", [1, 2, 3]), ("two/old", [1]), ("lastupdate", "1"u8.ToArray()));
        var refusal = Assert.Throws<FetchException>(() => Apply(
            mirror,
            ("one/one.db", "<html>Oops"u8.ToArray()),
            ("one/one.db.sig", [2]),
            ("two/two.db", Database),
            ("two/a.pkg.tar.zst", [1, 2, 3]),
            ("lastupdate", "2"u8.ToArray())));
        Assert.Contains("one/one.db is damaged", refusal.Message);
        Assert.Equal(["lastupdate", "one/a.pkg.tar.zst", "one/one.db", "two/a.pkg.tar.zst", "two/two.db"], Served(mirror));
        Assert.Equal(Database, await File.ReadAllBytesAsync(folder["one/one.db"]));
        Assert.Equal("1", mirror.ReadStamp());
    }

    [Fact]
    public async Task Another_programs_db_file_among_packages_is_mirrored_like_any_file()
    {
        await using var folder = new TempFolder();
        var mirror = new MirrorFolder(folder.Path, "s");
        Apply(
            mirror,
            ("one/one.db", Database),
            ("one/a.pkg.tar.zst", [1, 2, 3]),
            ("one/Thumbs.db", [0xD0, 0xCF, 0x11, 0xE0, .. LoopbackSite.Noise(2000)]),
            ("stats.db", [.. "SQLite format 3\0"u8, .. LoopbackSite.Noise(2000)]));
        Assert.Equal(["one/Thumbs.db", "one/a.pkg.tar.zst", "one/one.db", "stats.db"], Served(mirror));
    }

    [Fact]
    public async Task Files_and_folders_trade_places_and_only_what_the_upstream_had_is_deleted()
    {
        await using var folder = new TempFolder();
        new TestArchive(folder.Path).Write("c/mine", "mine");
        Apply(new MirrorFolder(folder.Path, "s"), ("a", [1]), ("b/x", [1]), ("c/y", [1]));
        var mirror = new MirrorFolder(folder.Path, "s");
        Apply(mirror, ("a/x", [2]), ("b", [2]), ("any.db", [2]));
        Assert.Equal(["a/x", "any.db", "b", "c/mine"], Served(mirror));
        Assert.EndsWith("removed 2", new MirrorUpdate(mirror, new UpstreamFiles(["a/x", "b"])).Apply(prunes: true));
        Assert.Equal(["a/x", "b"], Served(mirror));

        Apply(mirror, [.. Enumerable.Range(0, 30).Select(number => ($"{number}", new byte[1]))]);
        Assert.Contains("only 2 files, after 30", Assert.Throws<FetchException>(() => mirror.RequirePlausible(["1", "2"], false)).Message);
    }

    [Fact]
    public async Task A_stored_list_of_files_loads_and_a_later_one_is_left_alone()
    {
        await using var folder = new TempFolder();
        var path = folder[".lada-mirror-s.json"];
        await File.WriteAllTextAsync(path, """{"format":1,"files":{"a":null,"b/C":{"size":3,"seconds":4,"validator":"v","row":"r"}}}""");
        Assert.Equal([new("a", null), new("b/C", new FetchedFile(3, 4, "v", "r"))], new MirrorFolder(folder.Path, "s").Known.ToList());
        await File.WriteAllTextAsync(path, """{"format":2}""");
        Assert.Contains("a later Lada", Assert.Throws<FetchException>(() => new MirrorFolder(folder.Path, "s")).Message);
        await File.WriteAllTextAsync(path, """{"format":1,"fil""");
        Assert.Empty(new MirrorFolder(folder.Path, "s").Known);
    }

    private static string[] Served(MirrorFolder mirror) => [.. Downloading.FilesIn(mirror.Root).Where(file => file[0] != '.')];

    private static void Apply(MirrorFolder mirror, params (string Path, byte[] Content)[] files)
    {
        Array.ForEach(files, file => new TestArchive(mirror.Incoming).Write(file.Path, file.Content));
        new MirrorUpdate(mirror, new UpstreamFiles([.. files.Select(file => file.Path)])).Apply(prunes: false);
    }
}
