using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Json;

namespace Lada.Tests.Platform.Cluster.Drill;

internal enum Work
{
    Page,
    File,
    CachedTile,
    NewTile,
    Tag,
    Episode,
    Tick,
    Download,
}

/// <param name="Fault">Null if it succeeded.</param>
internal sealed record Exchange(Work Work, int Number, TimeSpan Began, TimeSpan Ended, string? Fault)
{
    public override string ToString() => $"{Work} {Number}, from {Began.TotalSeconds:0.0} to {Ended.TotalSeconds:0.0} s: {Fault ?? "ok"}";
}

/// <summary>
/// A household that never rests. Requests start on time however long earlier ones take, and each write is to a thing of
/// its own, so that no late one can undo another.
/// </summary>
internal sealed class Load(Household home, SlowSite site) : IDisposable
{
    public const string NoDatabase = "it names the database";

    public static readonly TimeSpan Hang = TimeSpan.FromSeconds(60);

    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentQueue<Task<Exchange>> requests = [];
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private Task running = Task.CompletedTask;

    public TimeSpan Now => clock.Elapsed;

    public static int MostOf(Work work, TimeSpan length) => (int)(length.TotalMilliseconds / PeriodOf(work));

    public void Start() => running = Task.WhenAll(Enum.GetValues<Work>().Select(RepeatAsync));

    /// <summary>Waits for all that have begun so far.</summary>
    public async Task<List<Exchange>> SinceAsync(TimeSpan moment) =>
        [.. (await Task.WhenAll([.. requests])).Where(request => request.Began >= moment)];

    public List<Exchange> EndedSince(TimeSpan moment) =>
        [.. requests.Where(request => request.IsCompleted).Select(request => request.Result).Where(request => request.Ended >= moment)];

    public async Task<List<Exchange>> StopAsync()
    {
        await stop.CancelAsync();
        await running;
        return await SinceAsync(TimeSpan.Zero);
    }

    public void Dispose() => stop.Cancel();

    /// <summary>A page that lacks a section has failed too.</summary>
    public static async Task<string?> FaultOfAsync(HttpResponseMessage answer, Work work)
    {
        var body = await answer.Content.ReadAsStringAsync();
        var isSuccess = work == Work.Tick
            ? answer.Headers.Location?.ToString().StartsWith("/youtube", StringComparison.Ordinal) == true
            : answer.IsSuccessStatusCode && !body.Contains("No answer came from", StringComparison.Ordinal);
        return isSuccess ? null
            : body.Contains("The database is not answering", StringComparison.Ordinal) ? NoDatabase
            : $"status {(int)answer.StatusCode}";
    }

    private static int PeriodOf(Work work) => work switch
    {
        Work.Page => 100,
        Work.File or Work.CachedTile or Work.Tag => 250,
        Work.Tick => 500,
        Work.NewTile or Work.Download => 1500,
        _ => 2500,
    };

    private async Task RepeatAsync(Work work)
    {
        for (var number = 0; !stop.IsCancellationRequested; number++)
        {
            requests.Enqueue(SendAsync(work, number));
            await Task.Delay(PeriodOf(work));
        }
    }

    private async Task<Exchange> SendAsync(Work work, int number)
    {
        var began = Now;
        string? fault;
        try
        {
            using var answer = await AskAsync(work, number).WaitAsync(Hang);
            fault = await FaultOfAsync(answer, work);
        }
        catch (Exception failure) when (failure is HttpRequestException or TimeoutException)
        {
            fault = failure.Message;
        }

        return new Exchange(work, number, began, Now, fault);
    }

    private Task<HttpResponseMessage> AskAsync(Work work, int number) => work switch
    {
        Work.Page => home.Browser.GetAsync(home.Pages[number % home.Pages.Count]),
        Work.File => home.Player.GetAsync(home.FileLink),
        Work.CachedTile => home.Browser.GetAsync(Household.CachedTile),
        Work.NewTile => home.Browser.GetAsync($"/maps/osm/14/{8 * number}/8192.png"),
        Work.Tag => home.Admin.PutAsync($"/api/movies/{home.Movie}/tags/t{number}", null),
        Work.Episode => home.PostAsync(HttpMethod.Put, $"/api/episodes/{home.EpisodeOf(number)}/watched"),
        Work.Tick => home.PostAsync(HttpMethod.Post, $"/youtube/video/{home.VideoOf(number)}/watched", ("watched", "true")),
        _ => home.Admin.PostAsJsonAsync("/api/downloads", new { kind = "file", url = $"{site.Address}/{number}.bin" }),
    };
}
