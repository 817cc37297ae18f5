using System.Text.Json;

namespace Lada.Tests.Features.Youtube.Fetching;

/// <summary>Gives each test a site and a Lada of its own, which the test starts.</summary>
public abstract class VideoSiteTests : IAsyncLifetime
{
    private protected VideoSite Site { get; } = new();

    private protected TestLada Lada { get; } = VideoSite.NewLada();

    private protected LadaClient Admin => Lada.Admin;

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await Lada.DisposeAsync();
        await Site.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    private protected Task<JsonElement> SourceAsync(string id) => Admin.JsonAsync($"/api/sources/{id}");

    private protected Task UntilStatusAsync(string source, string status) =>
        Wait.UntilAsync(async () => (await SourceAsync(source)).Text("status") == status, $"the source is {status}");

    private protected Task UntilArchivedAsync(params string[] ids) =>
        Wait.UntilAsync(async () => !ids.Except(await Lada.IdsAsync()).Any(), "the videos are archived");

    private protected Task<object?> SqlAsync(string statement) => SharedPostgres.ExecuteAsync(Lada.Database, statement);

    /// <summary>Waits for a task that ends only after several tries, and skips to the last of them.</summary>
    private protected async Task<JsonElement> HurryAsync(string task)
    {
        JsonElement state = default;
        await Wait.UntilAsync(
            async () =>
            {
                await SqlAsync("UPDATE downloads SET due_at = now(), doubts = 3 WHERE state = 0 AND doubts IN (1, 2)");
                state = await Admin.JsonAsync($"/api/downloads/{task}");
                return state.Text("state") is not ("queued" or "running");
            },
            "the task ends");
        return state;
    }
}
