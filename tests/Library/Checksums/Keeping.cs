using System.Security.Cryptography;
using System.Text.Json;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Platform.Cluster;
using Lada.Tests.Features.Youtube.Fetching;

namespace Lada.Tests.Library.Checksums;

/// <summary>One Lada for the tests of checksums, repairs and the trash. Each test has folders and sites of its own.</summary>
public sealed class GuardedLada : LadaFixture
{
    internal override TestLada Lada { get; } = VideoSite.NewLada();
}

[CollectionDefinition(nameof(GuardedLada))]
public sealed class SharingGuardedLada : ICollectionFixture<GuardedLada>;

/// <summary>The calls that those tests share, and the harm that they do to files.</summary>
internal static class Keeping
{
    public static string Sha256(string file) => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file)));

    /// <summary>As a failing disk does it: the size and the time stay.</summary>
    public static void FlipBit(string file, long? bit = null)
    {
        var time = File.GetLastWriteTimeUtc(file);
        var bytes = File.ReadAllBytes(file);
        var place = bit ?? (bytes.Length * 6L);
        bytes[place / 8] ^= (byte)(1 << (int)(place % 8));
        File.WriteAllBytes(file, bytes);
        File.SetLastWriteTimeUtc(file, time);
    }

    /// <summary>Gives the file a new time, far enough back that nobody waits for it to settle.</summary>
    public static void Rewrite(string file, byte[] bytes, bool keepsTime = false)
    {
        var time = File.GetLastWriteTimeUtc(file);
        File.WriteAllBytes(file, bytes);
        File.SetLastWriteTimeUtc(file, keepsTime ? time : time.AddMinutes(-7));
    }

    public static void Cut(string file, double share = 1 / 3.0, bool keepsTime = false)
    {
        var bytes = File.ReadAllBytes(file);
        Rewrite(file, bytes[..(int)(bytes.Length * share)], keepsTime);
    }

    /// <returns>The task's summary.</returns>
    public static async Task<string> VerifyAsync(this LadaClient admin) =>
        await admin.SummaryOfAsync(await admin.StartAsync("/api/verify"));

    /// <summary>Has the schedule start one scrub, and sets it back to monthly.</summary>
    /// <returns>The task.</returns>
    public static async Task<string> StartScrubAsync(this TestLada lada)
    {
        var scrub = lada.Grains.Get<IScrubGrain>();
        var before = (await scrub.GetAsync()).LatestTask;
        await lada.Admin.CallAsync("PATCH", "/api/verify", new { schedule = "1s" });
        await Wait.UntilAsync(
            async () =>
            {
                await scrub.TickAsync();
                return (await scrub.GetAsync()).LatestTask != before;
            },
            "the scrub is due");
        await lada.Admin.CallAsync("PATCH", "/api/verify", new { schedule = "monthly" });
        return (await scrub.GetAsync()).LatestTask!;
    }

    /// <summary>The reasons, by path, of the damaged files whose paths have this part.</summary>
    public static async Task<Dictionary<string, string>> DamageAsync(this LadaClient admin, string part = "") =>
        (await admin.JsonAsync("/api/verify/problems?limit=1000")).GetProperty("items").EnumerateArray()
            .Where(file => file.Text("path")!.Contains(part, StringComparison.Ordinal))
            .ToDictionary(file => file.Text("path")!, file => file.Text("reason")!);

    /// <summary>The entries whose paths have this part, the latest first.</summary>
    public static async Task<List<JsonElement>> TrashAsync(this LadaClient admin, string part = "") =>
    [
        .. (await admin.JsonAsync("/api/trash?limit=1000")).GetProperty("items").EnumerateArray()
            .Where(entry => entry.Text("path")!.Contains(part, StringComparison.Ordinal)),
    ];

    public static Task AllowDeletingAsync(this LadaClient admin, string library, bool mayDelete = true) =>
        admin.CallAsync("PATCH", $"/api/libraries/{library}", new { mayDelete });

    public static async Task<string> ItemAtAsync(string database, string path) =>
        (string)(await SharedPostgres.ExecuteAsync(
            database, $"SELECT min(item_id) FROM files WHERE path = $path${path}$path$ AND state = 'present'"))!;

    public static Task<string> ItemAtAsync(this TestLada lada, string path) => ItemAtAsync(lada.Database, path);

    public static string[] Strings(this JsonElement json, string name) =>
        [.. json.GetProperty(name).EnumerateArray().Select(value => value.GetString()!)];
}
