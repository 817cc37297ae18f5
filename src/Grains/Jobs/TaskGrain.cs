using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Microsoft.Extensions.Logging;
using Orleans.Storage;

namespace Lada.Grains.Jobs;

[Alias("task")]
internal interface ITaskGrain : IGrainWithStringKey
{
    [Alias("start")]
    Task StartAsync(string kind, List<string>? arguments);

    /// <summary>Null if there is no such task.</summary>
    [Alias("get")]
    Task<TaskInfo?> GetAsync();

    [Alias("cancel")]
    Task<TaskInfo?> CancelAsync();

    /// <summary>Deletes the task if it has ended, and says whether it is gone.</summary>
    [Alias("prune")]
    Task<bool> PruneAsync();
}

/// <summary>
/// Stores the intent, then runs the work in the background. Whichever silo next activates an unfinished task
/// runs it again, and a reminder makes sure that one does.
/// </summary>
[GrainType("task")]
internal sealed class TaskGrain(
    [PersistentState("task")] IPersistentState<TaskInfo> task,
    IEnumerable<ITaskKind> kinds,
    DatabasePulse pulse,
    TimeProvider time,
    ILogger<TaskGrain> log) : Grain, ITaskGrain, IRemindable, IDisposable
{
    private const string Resume = "resume";
    private const int MostOutages = 3;
    private static readonly TimeSpan ResumePeriod = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan CheckPeriod = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource stop = new();
    private readonly TaskProgress progress = new();
    private Task<string>? work;
    private IGrainTimer? check;
    private int outagesMet;

    private bool IsUnfinished => task.RecordExists && !task.State.HasEnded();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        if (IsUnfinished)
        {
            Run();
        }

        return Task.CompletedTask;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await stop.CancelAsync();
        await Task.WhenAny(work ?? Task.CompletedTask).WaitAsync(cancellationToken);
    }

    public async Task StartAsync(string kind, List<string>? arguments)
    {
        if (task.RecordExists)
        {
            return;
        }

        await this.RegisterOrUpdateReminder(Resume, ResumePeriod, ResumePeriod);
        await SaveAsync(new TaskInfo { Id = this.Id(), Kind = kind, Arguments = arguments, CreatedAt = time.GetUtcNow() });
        Run();
    }

    public async Task<TaskInfo?> GetAsync()
    {
        if (!task.RecordExists)
        {
            DeactivateOnIdle();
            return null;
        }

        await SettleAsync();
        return Current();
    }

    public async Task<TaskInfo?> CancelAsync()
    {
        if (IsUnfinished)
        {
            await EndAsync(Current() with { State = TaskState.Cancelled, Summary = "Cancelled" });
            await stop.CancelAsync();
        }

        return await GetAsync();
    }

    public async Task<bool> PruneAsync()
    {
        if (IsUnfinished)
        {
            return false;
        }

        await task.ClearStateAsync();
        DeactivateOnIdle();
        return true;
    }

    public Task ReceiveReminder(string reminderName, TickStatus status) => IsUnfinished ? SettleAsync() : StopRemindingAsync();

    public void Dispose() => stop.Dispose();

    private void Run()
    {
        var (name, arguments, cancel) = (task.State.Kind, task.State.Arguments ?? [], stop.Token);
        work = Task.Run(() => kinds.Single(kind => kind.Name == name).RunAsync(arguments, progress, cancel), CancellationToken.None);
        check = this.RegisterGrainTimer(SettleAsync, new GrainTimerCreationOptions(CheckPeriod, CheckPeriod) { KeepAlive = true });
    }

    private TaskInfo Current() => IsUnfinished && progress.Latest is { } step
        ? task.State with { State = TaskState.Running, Progress = step.Fraction, Summary = step.Summary }
        : task.State;

    // The outcome is stored from a grain turn, never from the background, so the state has one writer.
    private async Task SettleAsync()
    {
        if (!IsUnfinished || work is not { IsCompleted: true })
        {
            return;
        }

        TaskInfo outcome;
        try
        {
            outcome = task.State with { State = TaskState.Done, Progress = 1, Summary = await work };
        }
        catch (Exception failure) when (Outages.IsPassing(failure) && outagesMet < MostOutages)
        {
            // Counted only once the database is back, so that a long outage fails no task.
            if (await pulse.AnswersAsync())
            {
                outagesMet++;
                check?.Dispose();
                Run();
            }

            return;
        }
        catch (Exception failure)
        {
            // A bad file is no fault of the code, so its stack would only bury the reason.
            var fault = failure is InvalidDataException ? null : failure;
            log.LogError(fault, "The {Kind} task {Id} failed: {Reason}", task.State.Kind, task.State.Id, failure.Message);
            outcome = Current() with { State = TaskState.Failed, Error = failure.Message };
        }

        await EndAsync(outcome);
    }

    private async Task EndAsync(TaskInfo outcome)
    {
        await SaveAsync(outcome with { EndedAt = time.GetUtcNow() });
        check?.Dispose();
        await StopRemindingAsync();
    }

    private async Task SaveAsync(TaskInfo changed)
    {
        try
        {
            await task.SaveAsync(changed);
        }
        catch (InconsistentStateException)
        {
            // Orleans reloads a grain by itself only when this escapes a call, not a timer.
            DeactivateOnIdle();
            throw;
        }
    }

    private async Task StopRemindingAsync()
    {
        if (await this.GetReminder(Resume) is { } reminder)
        {
            await this.UnregisterReminder(reminder);
        }
    }
}
