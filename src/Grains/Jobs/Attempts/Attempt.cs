using System.Collections.Concurrent;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs.Attempts;

/// <summary>One try at a job: what its kind is told, and what that reports back.</summary>
internal sealed class Attempt(Job job, Meter meter, DownloadOptions options, CancellationToken cancel) : IDisposable
{
    private const int LinesKept = 60;
    private const int LongestLine = 500;
    private const int LongestLocalLine = 10_000;
    private const int BytesPerSpaceCheck = 1 << 19;

    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
    private readonly Queue<string> log = [];
    private readonly List<string> watchedFolders = [];
    private readonly ConcurrentDictionary<string, GuardedDisk> disksByPath = [];
    private readonly List<string> foldersToScan = [];
    private long checkedAtBytes;

    public Job Job => job;

    public CancellationToken Cancel => stop.Token;

    /// <summary>Its source's, as that is now, or the one that it was asked for with.</summary>
    public SourceSettings? Settings { get; set; }

    public FetchContext FetchContext { get; set; } = new(Home: null);

    public WorkFolder? Folder { get; set; }

    /// <summary>What it holds of the memory budget, until it ends.</summary>
    public MemoryBudget.Reservation? Memory { get; set; }

    public string Title { get; private set; } = job.Title;

    /// <summary>What it is doing now. Local work counts as queued until it has said so.</summary>
    public string? Step { get; set; }

    /// <summary>How far local work is, from 0 to 1.</summary>
    public double Fraction { get; private set; } = job.Progress;

    /// <summary>Null for an attempt that has no row in the queue, such as the probe of a pasted address.</summary>
    public AttemptStore? Store { get; init; }

    /// <summary>Null for an attempt that touches no disk.</summary>
    public IDiskFinder? Disks { get; init; }

    public bool HasSavedCheckpoint { get; private set; }

    public IReadOnlyList<string> FoldersToScan => foldersToScan;

    /// <summary>A total of 0 is unknown.</summary>
    public (long Done, long Total) Progress
    {
        get;
        set
        {
            var total = value.Total == 0 ? 0 : value.Total + OtherFiles.Before + OtherFiles.After;
            field = (value.Done + OtherFiles.Before, total);
        }
    } = (job.DoneBytes, job.TotalBytes);

    /// <summary>For work on many files: the bytes before and after the one whose progress is being set.</summary>
    public (long Before, long After) OtherFiles { get; set; }

    /// <summary>The finished file is made from the fetched ones, so the disk must hold both.</summary>
    public bool NeedsRoomTwice { get; set; }

    public bool WantsChecksum { get; set; }

    /// <summary>The SHA-256 of the file that it has last fetched over HTTP; null if it has not seen all of its bytes.</summary>
    public string? Checksum { get; set; }

    /// <summary>The version of the program that it runs. If it fails, it is tried again once that version has changed.</summary>
    public string? ProgramVersion { get; set; }

    public long NeededBytes { get; private set; }

    /// <summary>Why <see cref="Abort"/> has stopped it.</summary>
    public FetchException? Fault { get; private set; }

    public int LinesLogged { get; private set; }

    public T Arguments<T>() => Sql.FromJson<T>(job.Arguments);

    /// <summary>What an earlier attempt has saved; null if the job begins from its start.</summary>
    public T? ReadCheckpoint<T>()
        where T : class => job.Checkpoint is null ? null : Sql.FromJson<T>(job.Checkpoint);

    /// <summary>Stores where the next attempt is to go on. It is stored as JSON, so its property names never change.</summary>
    public Task SaveCheckpointAsync<T>(T checkpoint)
    {
        HasSavedCheckpoint = true;
        return Store!.SaveCheckpointAsync(job, Sql.ToJson(checkpoint));
    }

    public void Report(double fraction, string step)
    {
        Fraction = double.IsNaN(fraction) ? 0 : Math.Clamp(fraction, 0, 1);
        Step = step;
    }

    /// <summary>Returns once every silo can see the report. Others are stored twice a second.</summary>
    public Task ReportNowAsync(double fraction, string step)
    {
        Report(fraction, step);
        return Store!.ReportAsync(this, speed: 0);
    }

    /// <summary>Has a folder of the archive read into the library when the work has returned, and before the job counts as done.</summary>
    public void ScanAfterwards(string folder)
    {
        if (!foldersToScan.Contains(folder))
        {
            foldersToScan.Add(folder);
        }
    }

    /// <summary>One line with no logins in it. Local work may say more, as no remote site has written its text.</summary>
    public string? ToShownLine(string text) =>
        job.IsDownload ? Prose.Line(FetchContext.Hide(text), LongestLine) : Prose.Line(text, LongestLocalLine);

    /// <summary>Begins with the log of the attempt before it.</summary>
    public void ContinueLog() => Array.ForEach(job.Log?.Split('\n') ?? [], Log);

    public void Retitle(string title) => Title = Prose.Line(FetchContext.Hide(title), 300) ?? Title;

    public void Log(string line)
    {
        lock (log)
        {
            LinesLogged++;
            if (Prose.Line(FetchContext.Hide(line), 600) is { } shown)
            {
                log.Enqueue(shown);
            }

            if (log.Count > LinesKept)
            {
                log.Dequeue();
            }
        }
    }

    public string? ReadLog()
    {
        lock (log)
        {
            return log.Count == 0 ? null : string.Join('\n', log);
        }
    }

    /// <summary>Every fetched byte passes here, which keeps to the bandwidth cap and stops before a disk is full.</summary>
    public async ValueTask MeterAsync(int bytes)
    {
        var wait = meter.Count(bytes);
        if (meter.Bytes - checkedAtBytes >= BytesPerSpaceCheck)
        {
            checkedAtBytes = meter.Bytes;
            RequireRoom(NeedsRoomTwice ? Progress.Done : 0);
        }

        if (wait > TimeSpan.Zero)
        {
            await Task.Delay(wait, Cancel);
        }
    }

    /// <summary>How much to read at once, so that a cap makes an even stream and not bursts.</summary>
    public int ChunkOf(int buffer) => meter.Rate == 0 ? buffer : (int)Math.Clamp(meter.Rate / 8, 1024, buffer);

    /// <summary>Has the attempt fail, and give up its slot, if the disk under this file or folder hangs.</summary>
    /// <exception cref="DiskNotAnsweringException">It has hung already.</exception>
    public void WatchDiskOf(string realPath)
    {
        var disk = Disks!.Holding(realPath);
        disksByPath[realPath] = disk;
        disk.RequireAnswering();
    }

    /// <exception cref="DiskNotAnsweringException">One of the watched disks has hung.</exception>
    public Task ProbeDisksAsync() => Task.WhenAll(disksByPath.Select(watched => watched.Value.ProbeAsync(watched.Key)));

    /// <summary>Deletes its work folder, unless that disk is silent. What stays is swept up later.</summary>
    public async Task TryDeleteFolderAsync()
    {
        if (Folder is not { } folder)
        {
            return;
        }

        var disk = Disks!.Holding(folder.Path);
        var deleting = disk.WatchAsync(_ => Task.FromResult(folder.TryDelete()), folder.Path, CancellationToken.None);
        await ((Task)deleting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Keeps the folder's disk from filling. What the last attempt lacked is asked for again, before any request.</summary>
    public void WatchRoomIn(string folder)
    {
        WatchDiskOf(folder);
        watchedFolders.Add(folder);
        RequireRoom(job.NeededBytes);
    }

    /// <exception cref="FetchException">So many more bytes would leave too little on one of the watched disks.</exception>
    public void RequireRoom(long bytes)
    {
        foreach (var folder in watchedFolders)
        {
            var disk = new DriveInfo(folder);
            var free = disk.AvailableFreeSpace;
            var reserve = options.ReserveOn(disk.TotalSize);
            if (free - bytes < reserve)
            {
                NeededBytes = bytes;
                var need = bytes > 0 ? $"The download needs {Formats.Size(bytes)}, and " : "";
                throw Abort(new FetchException(
                    FailureKind.NoSpace,
                    $"Low disk space: {folder} has {Formats.Size(free)} free. {need}Lada leaves {Formats.Size(reserve)} unused."));
            }
        }
    }

    public FetchException Abort(FetchException fault)
    {
        Fault ??= fault;
        _ = stop.CancelAsync();
        return fault;
    }

    public void Dispose()
    {
        if (Folder is not null)
        {
            Disks!.Holding(Folder.Path).DisposeLater(Folder);
        }

        Memory?.Dispose();
        stop.Dispose();
    }
}
