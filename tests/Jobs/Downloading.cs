using System.Text.Json;

namespace Lada.Tests.Jobs;

/// <summary>The calls that tests of downloads share.</summary>
internal static class Downloading
{
    /// <returns>The task's id.</returns>
    public static Task<string> FetchAsync(this LadaClient admin, string url, string? directory = null, object? rules = null) =>
        admin.StartAsync("/api/downloads", new { kind = "file", url, directory, rules });

    /// <returns>The download once it is so.</returns>
    public static async Task<JsonElement> UntilAsync(this LadaClient admin, string id, Func<JsonElement, bool> isSo, string what)
    {
        JsonElement download = default;
        await Wait.UntilAsync(
            async () =>
            {
                (var status, download) = await admin.TryAsync("GET", $"/api/downloads/{id}");
                return status == 200
                    && (
                        isSo(download)
                        || (download.HasEnded() ? throw new InvalidOperationException($"Before {what}: {download}") : false));
            },
            what);
        return download;
    }

    public static Task<JsonElement> EndOfAsync(this LadaClient admin, string id) => admin.UntilAsync(id, HasEnded, "it ends");

    /// <returns>Its summary.</returns>
    public static async Task<string> SuccessOfAsync(this LadaClient admin, string id)
    {
        var download = await admin.EndOfAsync(id);
        Assert.True(download.Text("state") == "done", $"{download}\n{await admin.JsonAsync("/api/downloads?state=failed")}");
        return download.Text("summary")!;
    }

    /// <returns>Its error.</returns>
    public static async Task<string> FailureOfAsync(this LadaClient admin, string id)
    {
        var download = await admin.EndOfAsync(id);
        Assert.True(download.Text("state") == "failed", $"{download}");
        return download.Text("error")!;
    }

    public static Task<JsonElement> BytesOfAsync(this LadaClient admin, string id, long least) =>
        admin.UntilAsync(id, download => download.GetProperty("bytes").GetInt64() >= least, $"{least} bytes have arrived");

    public static Task<JsonElement> SetQueueAsync(this LadaClient admin, object settings) =>
        admin.CallAsync("PATCH", "/api/queue", settings);

    /// <summary>Every file below a folder, hidden ones too.</summary>
    public static string[] FilesIn(string folder) =>
        Directory.Exists(folder)
            ?
            [
                .. Directory
                    .GetFiles(folder, "*", SearchOption.AllDirectories)
                    .Select(file => Path.GetRelativePath(folder, file))
                    .Order(StringComparer.Ordinal),
            ]
            : [];

    private static bool HasEnded(this JsonElement download) => download.Text("state") is not ("queued" or "running");
}
