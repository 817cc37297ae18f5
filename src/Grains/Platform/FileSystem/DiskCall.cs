namespace Lada.Grains.Platform.FileSystem;

/// <summary>One piece of work for a <see cref="GuardedDisk"/>. Its ages are counted in that disk's ticks.</summary>
internal abstract class DiskCall
{
    [ThreadStatic] private static DiskCall? current;

    // The caller's context says which files it may see, so it goes along to the disk's thread.
    private readonly ExecutionContext? context = ExecutionContext.Capture();

    private volatile int silence;

    /// <summary>The call that this thread is running; null on any other thread than a disk's.</summary>
    public static DiskCall? Current => current;

    public required GuardedDisk Disk { get; init; }

    /// <summary>Its caller waits only for a moment, also for a disk that is merely slow.</summary>
    public bool IsBrief { get; init; }

    /// <summary>Nobody waits for it, and it stays queued until the disk answers.</summary>
    public bool IsCleanup { get; init; }

    /// <summary>It is waiting for another disk, which is no fault of its own.</summary>
    public bool IsWaitingElsewhere { get; set; }

    public int Age { get; private set; }

    /// <summary>How long its thread has been waiting for one answer of the disk.</summary>
    public int Silence => silence;

    /// <summary>Says that the disk has answered, so that long work of many steps is not taken for a hang.</summary>
    public static void NoteProgress() => current?.silence = 0;

    public void Tick(bool isRunning)
    {
        Age++;
        if (isRunning && !IsWaitingElsewhere)
        {
            Interlocked.Increment(ref silence);
        }
    }

    public void Run()
    {
        current = this;
        if (context is null)
        {
            Execute();
        }
        else
        {
            ExecutionContext.Run(context, static call => ((DiskCall)call!).Execute(), this);
        }

        current = null;
    }

    /// <summary>Hands the outcome to the caller.</summary>
    /// <returns>What has to be disposed, because the caller has given up.</returns>
    public abstract IDisposable? Complete();

    /// <summary>Lets the caller go. The work itself cannot be interrupted.</summary>
    public abstract void GiveUp(Exception reason);

    protected abstract void Execute();
}

internal sealed class DiskCall<T>(Func<T> work) : DiskCall
{
    private readonly TaskCompletionSource<T> outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private T? result;
    private Exception? failure;

    public Task<T> Task => outcome.Task;

    public override IDisposable? Complete()
    {
        var isDelivered = failure is null ? outcome.TrySetResult(result!) : outcome.TrySetException(failure);
        return isDelivered ? null : result as IDisposable;
    }

    public override void GiveUp(Exception reason) => outcome.TrySetException(reason);

    protected override void Execute()
    {
        try
        {
            result = work();
        }
        catch (Exception thrown)
        {
            failure = thrown;
        }
    }
}
