using System.Text.Json.Serialization;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Orleans.Concurrency;

namespace Lada.Grains.Jobs.Sources;

/// <summary>A subscription. The property names are the stored format.</summary>
[GenerateSerializer, Immutable, Alias("source")]
internal sealed record Source
{
    [Id(0)] public string Id { get; init; } = "";

    [Id(1)] public string Kind { get; init; } = "";

    [Id(2), JsonPropertyName("Order")]
    public SourceSettings Settings { get; init; } = new("", null, []);

    [Id(3)] public string Schedule { get; init; } = Sources.Schedule.Default;

    [Id(4)] public bool IsPaused { get; init; }

    [Id(5)] public DateTimeOffset? LastRun { get; init; }

    [Id(6)] public DateTimeOffset? NextRun { get; init; }

    [Id(7)] public string? LastSync { get; init; }

    /// <summary>Why the last sync no longer says how the source stands. The next sync clears it.</summary>
    [Id(8)] public string? OutdatedBecause { get; init; }

    /// <summary>Null keeps everything.</summary>
    [Id(9), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RetentionRule? Retention { get; init; }
}

[Alias("source-grain")]
internal interface ISourceGrain : IGrainWithStringKey
{
    /// <summary>Null if there is no such source.</summary>
    [Alias("get"), AlwaysInterleave]
    Task<Source?> GetAsync();

    /// <summary>Makes or changes it. A new source, and one with new rules, is checked at once unless it is paused.</summary>
    [Alias("save")]
    Task SaveAsync(string kind, SourceSettings settings, string schedule, bool isPaused);

    /// <returns>The sync's task; null if there is no such source.</returns>
    [Alias("sync")]
    Task<string?> SyncAsync(bool isFull);

    /// <summary>Something has undone what its syncs had fetched, so it is not up to date until the next one.</summary>
    [Alias("mark-outdated")]
    Task MarkOutdatedAsync(string reason);

    /// <summary>Null keeps everything.</summary>
    [Alias("set-retention"), Repeatable]
    Task SetRetentionAsync(RetentionRule? rule);

    /// <summary>Only for the source list.</summary>
    [Alias("move")]
    Task MoveAsync(string url);

    [Alias("remove")]
    Task RemoveAsync();
}

[GrainType("source")]
internal sealed class SourceGrain(
    [PersistentState("source")] IPersistentState<Source> source,
    IEnumerable<ISourceKind> kinds,
    SourceDownloads downloads,
    SourceNotesStore notes,
    TimeProvider time) : Grain, ISourceGrain, IRemindable
{
    private const string Reminder = "check";

    // The reminder repeats until a tick has set the next time, so one that was lost with a silo is made up for.
    private static readonly TimeSpan RepeatPeriod = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(30);

    public Task<Source?> GetAsync() => Task.FromResult(source.RecordExists ? source.State : null);

    public async Task SaveAsync(string kind, SourceSettings settings, string schedule, bool isPaused)
    {
        var before = await GetAsync();
        var hasNewSettings = before is null || before.Settings.Url != settings.Url || !before.Settings.HasSameRules(settings);

        // The drop comes first: after a crash in between, the next check of the old address would only find its backlog again.
        var hasMoved = before is not null && !SourceEntry.Of(kind, before.Settings).Covers(settings.Url);
        if (hasMoved)
        {
            await downloads.DropAsync(this.Id());
        }

        var scheduledRun = schedule == before?.Schedule ? before.NextRun : NextRun(schedule);
        var nextRun = hasNewSettings ? time.GetUtcNow() : scheduledRun;
        await StoreAsync(
            source.State with
            {
                Id = this.Id(),
                Kind = kind,
                Settings = settings,
                Schedule = schedule,
                IsPaused = isPaused,
                NextRun = nextRun,
                LastSync = hasMoved ? null : source.State.LastSync,
            });
        await downloads.SetPausedAsync(this.Id(), isPaused);
        if (hasNewSettings)
        {
            await downloads.ForgetAsync(this.Id());
        }

        await CheckIfDueAsync();
        await GrainFactory.Get<IQueueGrain>().WakeAsync();
    }

    public async Task<string?> SyncAsync(bool isFull) => source.RecordExists ? await CheckAsync(isFull, isByHand: true) : null;

    public Task MarkOutdatedAsync(string reason) =>
        source.RecordExists ? source.SaveAsync(source.State with { OutdatedBecause = reason }) : Task.CompletedTask;

    public Task SetRetentionAsync(RetentionRule? rule) =>
        source.RecordExists ? source.SaveAsync(source.State with { Retention = rule }) : Task.CompletedTask;

    public Task MoveAsync(string url) => source is { RecordExists: true, State.Settings: var settings }
        ? source.SaveAsync(source.State with { Settings = settings with { Url = url, Given = settings.Given ?? settings.Url } })
        : Task.CompletedTask;

    public async Task RemoveAsync()
    {
        await downloads.DropAsync(this.Id());
        if (source.RecordExists)
        {
            await source.ClearStateAsync();
        }

        await RemindAtAsync(null);
    }

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        if (!await CheckIfDueAsync())
        {
            await RemindAtAsync(source is { RecordExists: true, State.IsPaused: false } ? source.State.NextRun : null);
        }
    }

    private async Task<bool> CheckIfDueAsync()
    {
        var isDue = source is { RecordExists: true, State.IsPaused: false } && source.State.NextRun <= time.GetUtcNow();
        if (isDue)
        {
            await CheckAsync(isFull: false, isByHand: false);
        }

        return isDue;
    }

    // A sync that is still downloading stays the same task, and looks again: weeks of backlog must not hide a new upload.
    private async Task<string> CheckAsync(bool isFull, bool isByHand)
    {
        var last = source.State.LastSync is { } id ? await GrainFactory.Get<IJobListGrain>().GetAsync(id) : null;
        var category = kinds.FirstOrDefault(kind => kind.Name == source.State.Kind)?.CheckCategory ?? JobCategory.Lookup;
        var request = SyncDownload.Request(source.State, (await notes.GetAsync(this.Id()))?.Title, category, isFull, isByHand);
        if (last is not null && !last.HasEnded())
        {
            request = request with { Id = last.Id };
        }

        await GrainFactory.Get<IQueueGrain>().AddAsync(request, this.Id(), isByHand);
        await StoreAsync(
            source.State with
            {
                LastSync = request.Id,
                LastRun = time.GetUtcNow(),
                NextRun = NextRun(source.State.Schedule),
                OutdatedBecause = null,
            });
        return request.Id;
    }

    private DateTimeOffset? NextRun(string schedule) => Schedule.Next(schedule, time.GetUtcNow(), time.LocalTimeZone);

    // The reminder first: one too many mends itself, and one too few would not.
    private async Task StoreAsync(Source changed)
    {
        var at = changed.IsPaused ? null : changed.NextRun;
        if (at is null)
        {
            await source.SaveAsync(changed);
            await RemindAtAsync(null);
        }
        else
        {
            await RemindAtAsync(at);
            await source.SaveAsync(changed);
        }
    }

    private async Task RemindAtAsync(DateTimeOffset? moment)
    {
        if (moment - time.GetUtcNow() is { } wait)
        {
            await this.RegisterOrUpdateReminder(
                Reminder,
                TimeSpan.FromSeconds(Math.Clamp(wait.TotalSeconds, 1, LongestWait.TotalSeconds)),
                RepeatPeriod);
        }
        else if (await this.GetReminder(Reminder) is { } reminder)
        {
            await this.UnregisterReminder(reminder);
        }
    }
}
