using Lada.Tests.Features.Podcasts;
using Lada.Tests.Jobs;
using Lada.Tests.Library.Checksums;

namespace Lada.Tests.Library.Retention;

/// <summary>
/// A podcast whose episodes are protected at random, under a rule that gets ever tighter, with kill -9 in each delete and repair.
/// TEST_MODEL_SEEDS asks for more seeds.
/// </summary>
public sealed class RetentionModelTests : IAsyncDisposable
{
    private const string Folder = "audio/podcasts/Model";
    private const int Episodes = 14;

    private static readonly string[] Protections = ["adopted", "favourite", "in a playlist", "under way", "gone upstream", "edited"];

    private readonly KilledLada lada = new();
    private readonly PodcastSite site = new();

    // The newest first.
    private readonly List<Episode> episodes = [];

    // Every file, with each checksum that it may have.
    private readonly Dictionary<string, HashSet<string>> files = [];

    private string source = "";

    public static TheoryData<int> Seeds => DamageModelTests.Seeds;

    private LadaClient Admin => lada.Admin;

    public async ValueTask DisposeAsync()
    {
        await lada.DisposeAsync();
        await site.DisposeAsync();
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task No_protected_file_is_removed_and_none_is_lost(int seed)
    {
        var random = new Random(seed);
        await FillAsync(random);
        var removable = episodes.FindAll(episode => episode.Protection is null);

        await RulesWaitAsync();
        await DeleteDownToAsync(removable[^2], begin => lada.KillAtAsync("BEFORE UPDATE ON trash", "NEW.state = 'kept'", begin));
        var leaving = lada.Archive[removable[random.Next(3, 6)].Path];
        await DeleteDownToAsync(removable[3], begin => lada.KillWhenAsync(() => !File.Exists(leaving), begin));

        // The one is cut off with the new file in its place, and the other as soon as the damaged one is in the trash.
        await RepairAsync(removable[0], fromBackup: seed % 2 == 0, begin => lada.KillAtAsync("BEFORE UPDATE ON trash", "true", begin));
        await RepairAsync(
            removable[1], fromBackup: seed % 2 == 1, begin => lada.KillWhenAsync(() => FindInTrash(removable[1].Path).Length > 0, begin));

        foreach (var entry in (await Admin.TrashAsync()).Where(entry => entry.Strings("items").Length > 0))
        {
            await Admin.CallAsync("POST", $"/api/trash/{entry.Text("id")}/restore");
        }

        Assert.All(files.Keys, path => Assert.Contains(Keeping.Sha256(lada.Archive[path]), files[path]));
        Assert.Equal(episodes.Select(episode => episode.Item), await ListItemsAsync());
    }

    private async Task FillAsync(Random random)
    {
        string?[] protections = [.. Protections, .. new string?[Episodes - Protections.Length]];
        random.Shuffle(protections);
        var days = Enumerable.Range(1, Episodes).Reverse().ToList();
        var adopted = days[Array.IndexOf(protections, "adopted")];
        lada.Archive.Write($"{Folder}/{adopted}.mp3", await PodcastSite.RecordingAsync($"/{adopted}.mp3"));
        await lada.Archive.AddMediaAsync("video/movies/On another disk (2001).mkv");
        await lada.StartAsync();
        await Admin.ScanAsync();

        // Even a library that lets admins delete the user's files gives a rule no such leave.
        await Admin.AllowDeletingAsync("podcasts");
        source = await Admin.SubscribeAsync(site.Publish(string.Concat(days.Select(day => PodcastSite.Item(day)))), "Model");
        await Admin.CallAsync("POST", "/api/accounts", new { name = "anna", password = LadaClient.Password });
        using var anna = new LadaClient(lada.Address);
        await anna.SignInAsync(user: "anna");
        foreach (var (item, protection) in (await ListItemsAsync()).Zip(protections))
        {
            var path = (await Admin.JsonAsync($"/api/items/{item}")).Each("path", "files")[0];
            episodes.Add(new Episode(item, path, protection));
            lada.Archive.Write(Path.ChangeExtension(path, ".en.srt"), $"The user's subtitles of {item}");
            await ProtectAsync(episodes[^1], anna);
        }

        days.RemoveAt(Array.IndexOf(protections, "gone upstream"));
        site.Publish(string.Concat(days.Select(day => PodcastSite.Item(day))));
        await Admin.SyncAsync(source);
        await Admin.ScanAsync();
        foreach (var name in Downloading.FilesIn(lada.Archive[Folder]).Where(name => Path.GetExtension(name) != ".json"))
        {
            files[$"{Folder}/{name}"] = [Keeping.Sha256(lada.Archive[$"{Folder}/{name}"])];
        }

        Assert.Equal(2 * Episodes, files.Count);
        await Shell.RunAsync("cp", "-a", lada.Archive.Root, lada.Folder["backup"]);
    }

    private async Task ProtectAsync(Episode episode, LadaClient anna)
    {
        switch (episode.Protection)
        {
            case "favourite":
                await anna.SubmitAsync("/account", $"/play/{episode.Item}/marks", ("favorite", "true"));
                break;
            case "in a playlist":
                await anna.SubmitAsync("/account", $"/playlists/save/{episode.Item}", ("title", "Mine"), ("visibility", "private"));
                break;
            case "under way":
                await Admin.CallAsync("PUT", $"/api/items/{episode.Item}/progress", new { position = 1 });
                break;

            // A scan does not notice this edit, as it looks only at a file's start and middle.
            case "edited":
                var bytes = await File.ReadAllBytesAsync(lada.Archive[episode.Path]);
                bytes[^200] ^= 1;
                Keeping.Rewrite(lada.Archive[episode.Path], bytes);
                break;
        }
    }

    private async Task RulesWaitAsync()
    {
        Directory.Move(lada.Archive["video/movies"], lada.Folder["unmounted"]);
        var refused = await Admin.WaitForTaskAsync(await SaveRuleAsync(1));
        Assert.StartsWith("Retention rules wait while a disk is absent", refused.Text("error"));
        Directory.Move(lada.Folder["unmounted"], lada.Archive["video/movies"]);

        // A restore leaves this table empty.
        await SharedPostgres.ExecuteAsync(lada.Database, "DELETE FROM finished_scan");
        Assert.Equal("Retention rules wait until a scan has run.", (await Admin.WaitForTaskAsync(await SaveRuleAsync(1))).Text("error"));
        await Admin.CallAsync("DELETE", $"/api/sources/{source}/retention");
        await Admin.ScanAsync();
        Assert.Empty(await Admin.TrashAsync());
    }

    /// <param name="first">The newest that is to go.</param>
    private async Task DeleteDownToAsync(Episode first, Func<Func<Task>, Task> kill)
    {
        var kept = episodes.IndexOf(first);
        var gone = episodes.Skip(kept).Where(episode => episode.Protection is null).ToList();
        var trashed = (await Admin.TrashAsync()).SelectMany(entry => entry.Strings("items")).ToList();

        // The rule counts what is still there.
        var preview = await Admin.CallAsync("POST", $"/api/sources/{source}/retention/preview", new { keepNewest = kept });
        var foreseen = preview.GetProperty("removed").EnumerateArray().SelectMany(one => one.Strings("items"));
        Assert.Equal(gone.Select(episode => episode.Item).Order(), trashed.Concat(foreseen).Order());

        await kill(() => SaveRuleAsync(kept));
        AssertNothingIsLost(mayHaveLeft: gone);
        await RestartAsync();
        AssertNothingIsLost(mayHaveLeft: gone);
        Assert.Equal(gone.Select(episode => episode.Path).Order(), (await Admin.TrashAsync()).Select(entry => entry.Text("path")).Order());
        Assert.Equal(episodes.Except(gone).Select(episode => episode.Item), await ListItemsAsync());
        Assert.DoesNotContain(gone, episode => File.Exists(lada.Archive[episode.Path]));
    }

    private async Task RepairAsync(Episode episode, bool fromBackup, Func<Func<Task>, Task> kill)
    {
        var file = lada.Archive[episode.Path];
        var whole = Keeping.Sha256(file);
        Keeping.FlipBit(file);
        var damaged = Keeping.Sha256(file);
        files[episode.Path].Add(damaged);
        await Admin.VerifyAsync();

        var request = new { path = episode.Path, folder = fromBackup ? lada.Folder["backup"] : null };
        await kill(() => Admin.StartAsync("/api/verify/repair", request));
        Assert.Contains(damaged, CopiesOf(episode.Path));
        await RestartAsync();
        Assert.Equal(whole, Keeping.Sha256(file));
        Assert.Equal([whole, damaged], CopiesOf(episode.Path));
        Assert.Single(await Admin.TrashAsync(episode.Path));
        Assert.Empty(await Admin.DamageAsync());
    }

    private async Task RestartAsync()
    {
        await lada.StartAsync();
        await Admin.ScanAsync();
        await Wait.UntilAsync(
            async () => !(await Admin.JsonAsync("/api/tasks?limit=1000")).Each("state").Any(state => state is "queued" or "running"),
            "the work that was cut off has ended");
    }

    private void AssertNothingIsLost(List<Episode> mayHaveLeft)
    {
        foreach (var (path, checksums) in files)
        {
            Assert.Contains(Assert.Single(CopiesOf(path)), checksums);
            var protection = episodes.Find(episode => episode.Path == path)?.Protection ?? "the user's, or within the limit";
            Assert.True(File.Exists(lada.Archive[path]) || mayHaveLeft.Exists(episode => episode.Path == path), $"{path} is {protection}");
        }
    }

    /// <summary>The checksum of the file in its place, and then of each in the trash.</summary>
    private List<string> CopiesOf(string path) =>
        [.. FindInTrash(path).Prepend(lada.Archive[path]).Where(File.Exists).Select(Keeping.Sha256)];

    private string[] FindInTrash(string path)
    {
        var trash = lada.Archive["audio/podcasts/.lada-trash"];
        return Directory.Exists(trash) ? Directory.GetFiles(trash, Path.GetFileName(path), SearchOption.AllDirectories) : [];
    }

    private async Task<string> SaveRuleAsync(int keepNewest) =>
        (await Admin.CallAsync("PUT", $"/api/sources/{source}/retention", new { keepNewest })).Text("task")!;

    private async Task<string[]> ListItemsAsync() => (await Admin.JsonAsync($"/api/podcasts/{source}/episodes")).Each("item");

    /// <param name="Protection">Null if a rule may remove it.</param>
    private sealed record Episode(string Item, string Path, string? Protection);
}
