using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Lada.Tests.Releases;

/// <summary>What a release has stored opens whole in this one.</summary>
public sealed class UpgradeTests : IAsyncDisposable
{
    // What a release has got wrong, and what must stand in its place. The track's length is that which ffprobe gives.
    private static readonly Dictionary<string, string> Corrections = new()
    {
        ["$.items[0].duration = 0.864"] = "$.items[0].duration = 2.16",
    };

    private readonly TestLada lada = new();

    public ValueTask DisposeAsync() => lada.DisposeAsync();

    [Theory, MemberData(nameof(Release.Names), MemberType = typeof(Release))]
    public async Task A_released_database_is_upgraded_and_answers_as_it_did(string name)
    {
        var release = new Release(name);
        lada.Settings["LADA_DATABASE"] = await release.LoadDumpAsync();

        await StartAsync(release);

        Assert.Empty(await ListLostAnswersAsync(release.ReadAnswers()));

        // The dump also holds a scan that had not begun, which is the oldest task that the answers do not know.
        var recorded = release.ReadAnswers()["admin"]!.AsObject();
        var unfinished = (await lada.IdsAsync("/api/tasks")).Last(id => !recorded.ContainsKey($"/api/tasks/{id}"));
        Assert.Contains(unfinished, await File.ReadAllTextAsync(release.DumpFile));
        Assert.Equal("done", (await lada.Admin.WaitForTaskAsync(unfinished)).Text("state"));
    }

    [Theory, MemberData(nameof(Release.Names), MemberType = typeof(Release))]
    public async Task A_released_backup_is_restored_and_answers_as_its_lada_did(string name)
    {
        var release = new Release(name);
        var database = await SharedPostgres.CreateDatabaseAsync();
        lada.Settings["LADA_DATABASE"] = database;
        var settings = new Dictionary<string, string> { ["LADA_DATABASE"] = database, ["LADA_DATA"] = lada.Folder["data"] };
        var (code, output) = await LadaProcess.RunAsync(settings, "restore", release.BackupFile);
        Assert.True(code == 0, output);

        await StartAsync(release);

        Assert.Empty(await ListLostAnswersAsync(release.ReadAnswers()));
    }

    private async Task StartAsync(Release release)
    {
        ReleasedArchive.Create(lada.Archive);
        ReleasedArchive.RenameAndDelete(lada.Archive);
        lada.Archive.Write(ReleasedArchive.FeedInfo, await File.ReadAllBytesAsync(release.FeedInfoFile));
        await lada.StartAsync();
    }

    // Times are compared to the millisecond, as PostgreSQL keeps one digit fewer than grain state did.
    private static IEnumerable<string> ValuesOf(JsonNode? answer) =>
        JsonValues.Of(answer).Select(value => Regex.Replace(value, @"(T\d\d:\d\d:\d\d\.\d{3})\d+", "$1"));

    /// <summary>Every value that the release gave and this Lada does not. New fields are allowed.</summary>
    private async Task<List<string>> ListLostAnswersAsync(JsonObject answers)
    {
        var lost = new List<string>();
        foreach (var (account, byPath) in answers)
        {
            using var client = new LadaClient(lada.Address);
            await client.SignInAsync(user: account);
            foreach (var (path, released) in byPath!.AsObject())
            {
                using var answer = await client.GetAsync(path);
                var text = (await answer.Content.ReadAsStringAsync()).Replace(lada.Address, "", StringComparison.Ordinal);
                var missing = ValuesOf(released).Select(value => Corrections.GetValueOrDefault(value, value))
                    .Except(ValuesOf(JsonNode.Parse(text)));
                lost.AddRange(missing.Select(value => $"{account}: {path} {value}"));
            }
        }

        lost.ForEach(TestContext.Current.TestOutputHelper!.WriteLine);
        return lost;
    }
}
