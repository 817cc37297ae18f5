using System.IO.Compression;
using System.Text;
using CsCheck;
using Lada.Grains.Admin.Backups;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Silo.Database;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Tests.Admin.Backups;

/// <summary>Format1 is a backup as its first release wrote it, unpacked. It must always restore: never change it.</summary>
public class RestorationTests
{
    private static readonly string Sample = Path.Join(Checkout.Root, "tests/Admin/Backups/Format1");

    [Fact]
    public async Task A_backup_of_the_first_format_restores()
    {
        await using var lada = new TestLada { Settings = { ["LADA_DATABASE"] = await SharedPostgres.CopyPreparedDatabaseAsync() } };
        await lada.Archive.AddVideoAsync("plain");
        await RestoreAsync(Pack(), lada.Database);

        // With no role to fetch, as its source's site is long gone.
        lada.Settings["LADA_ROLES"] = "web";
        await lada.StartAsync();
        await lada.Viewer.SignInAsync(user: "anna");
        var videos = await lada.Viewer.JsonAsync("/api/videos?sort=title");
        Assert.Equal(["Summer", "Title of gone", "Title of plain"], videos.Each("title"));
        Assert.Equal(["True", "True", "False"], videos.Each("missing"));
        Assert.Equal(["True", "True", "True"], videos.Each("watched"));
        Assert.Equal(["30 3 * * *"], (await lada.Admin.JsonAsync("/api/sources")).Each("schedule"));
    }

    [Fact]
    public async Task After_a_restore_nothing_is_written_into_a_root_until_it_has_files()
    {
        await using var lada = new TestLada { Settings = { ["LADA_DATABASE"] = await SharedPostgres.CopyPreparedDatabaseAsync() } };
        await RestoreAsync(Pack(), lada.Database);
        Directory.CreateDirectory(lada.Archive["youtube"]);
        lada.Settings["LADA_ROLES"] = "web";
        await lada.StartAsync();
        var writer = lada.Services.GetRequiredService<ArchiveWriter>();

        // The backup names podcasts' files, but says nothing of most videos.
        var unknown = await Assert.ThrowsAsync<UnmountedException>(() => writer.OpenFolderAsync("youtube/channel"));
        Assert.Contains("restored from a backup. Mount its disk", unknown.Message);
        await Assert.ThrowsAsync<UnmountedException>(() => writer.OpenFolderAsync("audio/podcasts/New"));
        Assert.Contains("audio/podcasts is not mounted", await lada.Admin.ScanAsync());
        Assert.Equal([lada.Archive["youtube"]], Directory.GetFileSystemEntries(lada.Archive.Root, "*", SearchOption.AllDirectories));

        await lada.Archive.AddVideoAsync("plain");
        Assert.Equal(lada.Archive["youtube/channel"], await writer.OpenFolderAsync("youtube/channel"));
        Assert.Equal(lada.Archive["maps"], await writer.OpenFolderAsync("maps"));
    }

    [Theory]
    [InlineData("lada-backup.json", "\"format\": 1", "\"format\": 2", "a newer Lada has made it")]
    [InlineData("lada-backup.json", "0020_", "9999_", "a newer Lada has made it (it has had 9999_")]
    [InlineData("lada-backup.json", "\"tables\"", "\"chairs\"", "it is damaged")]
    [InlineData("tables/watched_videos.tsv", "plain", "plane", "its table watched_videos is damaged")]
    [InlineData("lada-backup.json", "\"video_id\"", "\"no\\\"column\"", "no\"column")]
    public async Task A_backup_that_cannot_be_restored_says_why_and_changes_nothing(string file, string was, string becomes, string reason)
    {
        var database = await SharedPostgres.CopyPreparedDatabaseAsync();
        var changed = Pack((name, text) => name == file ? text.Replace(was, becomes, StringComparison.Ordinal) : text);
        Assert.Contains(reason, (await Assert.ThrowsAnyAsync<Exception>(() => RestoreAsync(changed, database))).Message);
        Assert.Equal(1L, await SharedPostgres.ExecuteAsync(database, "SELECT count(*) FROM grain_states"));
        await RestoreAsync(Pack(), database);
    }

    [Fact, Fast]
    public void No_cut_and_no_changed_byte_passes_for_other_content()
    {
        var whole = Pack();
        var content = ContentOf(whole);
        Gen.Select(Gen.Int[0, whole.Length - 1], Gen.Byte[1, 255], Gen.Bool).HoldsFor((damage) =>
        {
            var (place, bits, isCut) = damage;
            var bytes = isCut ? whole[..place] : [.. whole[..place], (byte)(whole[place] ^ bits), .. whole[(place + 1)..]];
            var failure = Record.Exception(() => Assert.Equal(content, ContentOf(bytes)));
            Assert.True(failure is null or InvalidDataException, $"{failure}");
        });

        static string[] ContentOf(byte[] bytes)
        {
            using var backup = BackupFile.Open(new MemoryStream(bytes));
            return [.. backup.Manifest.Tables.Select(
                table => $"{string.Join(' ', table.Columns)}{new StreamReader(backup.Read(table)).ReadToEnd()}")];
        }
    }

    private static async Task RestoreAsync(byte[] file, string database)
    {
        using var backup = BackupFile.Open(new MemoryStream(file));
        await Restoration.RunAsync(backup, new DatabaseAddress(ConnectionStrings.Tune(database)), CancellationToken.None);
    }

    private static byte[] Pack(Func<string, string, string>? change = null)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var path in Directory.GetFiles(Sample, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal))
            {
                var (name, text) = (Path.GetRelativePath(Sample, path), File.ReadAllText(path));
                var entry = zip.CreateEntry(name);
                entry.LastWriteTime = DateTimeOffset.UnixEpoch.AddYears(50);
                using var content = entry.Open();
                content.Write(Encoding.UTF8.GetBytes(change?.Invoke(name, text) ?? text));
            }
        }

        return bytes.ToArray();
    }
}
