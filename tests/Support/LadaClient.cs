using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;

namespace Lada.Tests.Support;

/// <summary>Speaks HTTP to a Lada, as a script would. It follows no redirect.</summary>
internal sealed class LadaClient : HttpClient
{
    public const string Token = "token-for-tests";
    public const string Password = "password for tests";

    public LadaClient(string address, string? token = null, HttpMessageHandler? handler = null)
        : base(handler ?? new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false })
    {
        BaseAddress = new Uri(address);
        DefaultRequestHeaders.Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token);
    }

    public Task<JsonElement> JsonAsync(string path) => this.GetFromJsonAsync<JsonElement>(path);

    public Task<string> StartScanAsync() => StartAsync("/api/scan");

    public Task<string> StartImportAsync(string kind, params string[] paths) => StartAsync("/api/imports", new { kind, paths });

    public async Task<JsonElement> WaitForTaskAsync(string id, TimeSpan? patience = null)
    {
        JsonElement task = default;
        await Wait.UntilAsync(
            async () =>
                (task = await JsonAsync($"/api/tasks/{id}")).GetProperty("state").GetString() is not ("queued" or "running"),
            "the task ends",
            patience);
        return task;
    }

    /// <summary>Waits for a task, and throws unless it has succeeded.</summary>
    public async Task<string> SummaryOfAsync(string id, TimeSpan? patience = null)
    {
        var task = await WaitForTaskAsync(id, patience);
        return task.GetProperty("state").GetString() == "done"
            ? task.GetProperty("summary").GetString()!
            : throw new InvalidOperationException($"The task did not succeed: {task}");
    }

    /// <returns>The scan's summary.</returns>
    public async Task<string> ScanAsync(TimeSpan? patience = null) => await SummaryOfAsync(await StartScanAsync(), patience);

    /// <returns>The task as it ended.</returns>
    public async Task<JsonElement> ImportAsync(string kind, params string[] paths) =>
        await WaitForTaskAsync(await StartImportAsync(kind, paths));

    /// <summary>It throws with the answer's text unless that is a success.</summary>
    public async Task<JsonElement> CallAsync(string method, string path, object? body = null)
    {
        var (status, answer) = await TryAsync(method, path, body);
        return status < 300 ? answer : throw new InvalidOperationException($"{method} {path} answered {status}: {answer}");
    }

    public async Task<(int Status, JsonElement Body)> TryAsync(string method, string path, object? body = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path)
        {
            Content = body is null ? null : JsonContent.Create(body),
        };
        using var answer = await SendAsync(request);
        var text = await answer.Content.ReadAsStringAsync();
        return ((int)answer.StatusCode, text.Length == 0 ? default : JsonElement.Parse(text));
    }

    /// <returns>The id of the task that the call starts.</returns>
    public async Task<string> StartAsync(string path, object? body = null) =>
        (await CallAsync("POST", path, body)).GetProperty("task").GetString()!;

    public async Task<int> TotalAsync(string list) => (await JsonAsync(list)).GetProperty("total").GetInt32();
}
