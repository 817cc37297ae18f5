using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs.Running;

/// <summary>One try at a download: what its kind is told, and what that reports back.</summary>
internal sealed class Attempt(Job download, Meter meter, DownloadOptions options, CancellationToken cancel) : IDisposable
{
    private const int LinesKept = 60;
    private const int BytesPerSpaceCheck = 1 << 19;

    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
    private readonly Queue<string> log = [];
    private readonly List<string> watchedFolders = [];
    private long checkedAtBytes;

    public Job Job => download;

    public CancellationToken Cancel => stop.Token;

    /// <summary>Its source's, as that is now, or the one that it was asked for with.</summary>
    public SourceSettings? Settings { get; set; }

    public FetchContext FetchContext { get; set; } = new(Home: null);

    public WorkFolder? Folder { get; set; }

    /// <summary>What it holds of the memory budget, until it ends.</summary>
    public MemoryBudget.Reservation? Memory { get; set; }

    public string Title { get; private set; } = download.Title;

    public string Step { get; set; } = "Starting";

    /// <summary>A total of 0 is unknown.</summary>
    public (long Done, long Total) Progress
    {
        get;
        set => field = (value.Done + OtherFiles.Before, value.Total == 0 ? 0 : value.Total + OtherFiles.Before + OtherFiles.After);
    } = (download.DoneBytes, download.TotalBytes);

    /// <summary>For work on many files: the bytes before and after the one whose progress is being set.</summary>
    public (long Before, long After) OtherFiles { get; set; }

    /// <summary>The finished file is made from the fetched ones, so the disk must hold both.</summary>
    public bool NeedsRoomTwice { get; set; }

    /// <summary>The version of the program that it runs. If it fails, it is tried again once that version has changed.</summary>
    public string? ProgramVersion { get; set; }

    public long NeededBytes { get; private set; }

    /// <summary>Why it was stopped from aside.</summary>
    public FetchException? Fault { get; private set; }

    public int LinesLogged { get; private set; }

    public T Arguments<T>() => Sql.FromJson<T>(download.Arguments);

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

    /// <summary>Keeps the folder's disk from filling. What the last attempt lacked is asked for again, before any request.</summary>
    public void WatchRoomIn(string folder)
    {
        watchedFolders.Add(folder);
        RequireRoom(download.NeededBytes);
    }

    /// <exception cref="FetchException">So many more bytes would leave too little on one of the watched disks.</exception>
    public void RequireRoom(long bytes)
    {
        foreach (var folder in watchedFolders)
        {
            var disk = new DriveInfo(folder);
            var (free, reserve) = (disk.AvailableFreeSpace, options.ReserveOn(disk.TotalSize));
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
        Folder?.Dispose();
        Memory?.Dispose();
        stop.Dispose();
    }
}
