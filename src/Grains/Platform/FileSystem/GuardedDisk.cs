using Microsoft.Extensions.Logging;

namespace Lada.Grains.Platform.FileSystem;

/// <summary>
/// Keeps a disk that hangs from holding up anything else. A system call cannot be interrupted, so calls run on a few
/// threads of the disk's own, and their callers leave after a time-out. The disk then counts as not answering, and
/// every call fails at once, until the calls that hung have returned. So no polling is needed to see it recover.
/// </summary>
/// <remarks>
/// Work may go on after its caller has left. It must therefore return its findings, and change nothing that the caller
/// owns, such as an HttpContext or a pooled buffer.
/// </remarks>
internal sealed class GuardedDisk
{
    /// <summary>
    /// Twice what a hard disk needs to spin up, and less than the limits on grain calls and on ffprobe.
    /// </summary>
    public static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(20);

    /// <summary>
    /// Ticks are counted in place of time, so that a pause of the whole process is not blamed on a disk.
    /// </summary>
    public static readonly TimeSpan TickLength = TimeSpan.FromMilliseconds(500);

    /// <summary>How long a brief call waits, and after how long a silent disk counts as slow.</summary>
    public const int BriefTicks = 4;

    /// <summary>How many threads of other owners may be blocked in <see cref="Run"/> while the disk is slow.</summary>
    public const int MostBlockedCallers = 128;

    private readonly object gate = new();
    private readonly DiskThreads threads;
    private readonly TimeProvider time;
    private readonly ILogger log;
    private ITimer? timer;
    private int timeoutTicks;
    private int blockedCallers;
    private bool isHung;
    private string? mountsWhenSlow;

    public GuardedDisk(string name, string folder, TimeSpan timeout, TimeProvider time, ILogger log)
    {
        Name = name;
        Folder = folder;
        RealFolder = folder;
        this.time = time;
        this.log = log;
        timeoutTicks = (int)Math.Ceiling(timeout / TickLength);
        threads = new DiskThreads(gate);
        OpenFiles = new OpenFiles(this);
    }

    public string Name { get; }

    public string Folder { get; }

    /// <summary>The folder with its links resolved, as it was last seen.</summary>
    public string RealFolder { get; set; }

    public OpenFiles OpenFiles { get; }

    /// <summary>How often it has stopped answering.</summary>
    public int Hangs { get; private set; }

    public DiskState State
    {
        get
        {
            lock (gate)
            {
                if (isHung && HasCallSilentFor(timeoutTicks))
                {
                    return DiskState.NotAnswering;
                }

                return HasCallSilentFor(BriefTicks) ? DiskState.Slow : DiskState.Answering;
            }
        }
    }

    private bool IsOwnThread => DiskCall.Current?.Disk == this;

    /// <exception cref="DiskNotAnsweringException">The disk has hung, before the call or during it.</exception>
    public Task<T> RunAsync<T>(Func<T> work) => Start(new DiskCall<T>(work) { Disk = this });

    /// <summary>For a page about many disks, which must not wait for one that is spinning up.</summary>
    /// <exception cref="DiskNotAnsweringException">The disk is slow, or has hung.</exception>
    public Task<T> RunBrieflyAsync<T>(Func<T> work) =>
        IsOwnThread ? Task.FromResult(work()) : Start(new DiskCall<T>(work) { Disk = this, IsBrief = true });

    /// <summary>
    /// Blocks the calling thread. Another disk's thread is blocked only briefly, as it has its own work.
    /// </summary>
    /// <exception cref="DiskNotAnsweringException">The disk has hung, before the call or during it.</exception>
    public T Run<T>(Func<T> work)
    {
        if (IsOwnThread)
        {
            return work();
        }

        try
        {
            if (Interlocked.Increment(ref blockedCallers) > MostBlockedCallers && State != DiskState.Answering)
            {
                throw NotAnswering();
            }

            return Wait(DiskCall.Current is null ? RunAsync(work) : RunBrieflyAsync(work));
        }
        finally
        {
            Interlocked.Decrement(ref blockedCallers);
        }
    }

    /// <summary>
    /// Blocks until a disk's call has ended. The thread pool makes up for a thread that waits for a task.
    /// </summary>
    public static T Wait<T>(Task<T> call)
    {
        DiskCall.Current?.IsWaitingElsewhere = true;
        try
        {
            return call.GetAwaiter().GetResult();
        }
        finally
        {
            DiskCall.Current?.IsWaitingElsewhere = false;
        }
    }

    /// <summary>Closing a file can hang too.</summary>
    public void DisposeLater(IDisposable file)
    {
        _ = Start(new DiskCall<bool>(Close) { Disk = this, IsCleanup = true });

        bool Close()
        {
            file.Dispose();
            return true;
        }
    }

    /// <summary>From now on callers wait only briefly, so that Lada can stop.</summary>
    public void ShortenTimeout()
    {
        lock (gate)
        {
            timeoutTicks = Math.Min(timeoutTicks, BriefTicks);
        }
    }

    /// <exception cref="DiskNotAnsweringException">The disk is known to have hung.</exception>
    public void RequireAnswering()
    {
        if (State == DiskState.NotAnswering)
        {
            throw NotAnswering();
        }
    }

    public DiskNotAnsweringException NotAnswering() => new(Name);

    private Task<T> Start<T>(DiskCall<T> call)
    {
        lock (gate)
        {
            var isRefused = call.IsBrief ? State != DiskState.Answering : isHung && State == DiskState.NotAnswering;
            if (isRefused && !call.IsCleanup)
            {
                return Task.FromException<T>(NotAnswering());
            }

            threads.Add(call);
            timer ??= StartTimer();
            return call.Task;
        }
    }

    private ITimer StartTimer()
    {
        // Otherwise the timer would keep the request alive that has happened to start it.
        using var flow = ExecutionContext.SuppressFlow();
        return time.CreateTimer(_ => Tick(), null, TickLength, TickLength);
    }

    private bool HasCallSilentFor(int ticks) => threads.Running.Any(call => call.Silence >= ticks);

    private void Tick()
    {
        lock (gate)
        {
            foreach (var call in threads.Running)
            {
                call.Tick(isRunning: true);
            }

            foreach (var call in threads.Queued)
            {
                call.Tick(isRunning: false);
            }

            GiveUp(call => call.IsBrief && call.Age >= BriefTicks);
            NoticeNewMount();
            NoticeHangOrRecovery();
            if (threads.Running.Count + threads.Queued.Count == 0)
            {
                timer?.Dispose();
                timer = null;
            }
        }
    }

    // Calls on a mount that has been taken away may never return, though the one in its place is healthy.
    private void NoticeNewMount()
    {
        if (!HasCallSilentFor(BriefTicks))
        {
            mountsWhenSlow = null;
            return;
        }

        var mounts = MountTable.Around(RealFolder);
        mountsWhenSlow ??= mounts;
        if (isHung && mounts != mountsWhenSlow)
        {
            threads.WriteOffRunning();
            mountsWhenSlow = null;
        }
    }

    private void NoticeHangOrRecovery()
    {
        var wasHung = isHung;
        isHung = HasCallSilentFor(timeoutTicks);
        if (isHung && !wasHung)
        {
            Hangs++;
            log.LogWarning("The disk of {Name} ({Folder}) is not answering", Name, Folder);
            if (MountTable.HasFuse(mountsWhenSlow))
            {
                OpenFiles.Revoke();
            }
        }

        if (isHung)
        {
            GiveUp(call => !call.IsCleanup);
        }
        else if (wasHung)
        {
            log.LogWarning("The disk of {Name} ({Folder}) is answering again", Name, Folder);
        }
    }

    private void GiveUp(Predicate<DiskCall> isGivenUp)
    {
        foreach (var call in threads.Running.Concat(threads.Queued).Where(call => isGivenUp(call)))
        {
            call.GiveUp(NotAnswering());
        }

        threads.Drop(isGivenUp);
    }
}

internal enum DiskState
{
    Answering,

    /// <summary>
    /// A call has been waiting for some seconds. The disk may be spinning up, or about to count as hung.
    /// </summary>
    Slow,

    NotAnswering,
}
