using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Checksums;

/// <summary>What a task has stored so far. It is its checkpoint, so the property names never change.</summary>
internal sealed record VerifyTally(int Files = 0, long Bytes = 0, int First = 0, int Edited = 0, int Misread = 0)
{
    public VerifyTally With(CheckedFile file) => new(
        Files + 1,
        Bytes + (file.Found?.Size ?? 0),
        First + (file.Verdict.Finding == Finding.First ? 1 : 0),
        Edited + (file.Verdict.Finding == Finding.Edited ? 1 : 0),
        Misread + (file.WasMisread ? 1 : 0));
}

/// <summary>Gathers what the readers of all disks have found, stores it about once a second, and reports how far they are.</summary>
/// <param name="bytesLeft">What this attempt has to read.</param>
internal sealed class VerifyProgress(Attempt attempt, ChecksumStore store, long bytesLeft, TimeProvider time) : IDisposable
{
    private static readonly TimeSpan StorePeriod = TimeSpan.FromSeconds(1);

    private readonly SemaphoreSlim turn = new(1);
    private readonly List<CheckedFile> unstored = [];
    private readonly long bytesBefore = attempt.ReadCheckpoint<VerifyTally>()?.Bytes ?? 0;
    private long bytesRead;
    private long storedAt = time.GetTimestamp();
    private int skipped;

    public VerifyTally Tally { get; private set; } = attempt.ReadCheckpoint<VerifyTally>() ?? new VerifyTally();

    /// <summary>The files that were gone, or were being written.</summary>
    public int Skipped => skipped;

    public void Count(int bytes)
    {
        var total = bytesBefore + bytesLeft;
        var done = Math.Min(total, bytesBefore + Interlocked.Add(ref bytesRead, bytes));
        attempt.Report((double)done / total, $"Read {Formats.Size(done)} of {Formats.Size(total)}");
    }

    public void Skip(string path, string reason)
    {
        Interlocked.Increment(ref skipped);
        attempt.Log($"{FileNames.Display(path)}: {reason}");
    }

    public async Task AddAsync(CheckedFile file)
    {
        if (file.WasMisread)
        {
            attempt.Log($"{FileNames.Display(file.Known.Path)}: Two readings differ. Check the disk's cable and the machine's memory.");
        }

        lock (unstored)
        {
            unstored.Add(file);
        }

        if (file.Verdict.Finding == Finding.Damaged || time.GetElapsedTime(storedAt) >= StorePeriod)
        {
            await StoreAsync();
        }
    }

    public async Task StoreAsync()
    {
        await turn.WaitAsync();
        try
        {
            var files = TakeUnstored();
            if (files.Count > 0)
            {
                await store.StoreAsync(files);
                Tally = files.Aggregate(Tally, (tally, file) => tally.With(file));
                await attempt.SaveCheckpointAsync(Tally);
            }

            storedAt = time.GetTimestamp();
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private List<CheckedFile> TakeUnstored()
    {
        lock (unstored)
        {
            List<CheckedFile> files = [.. unstored];
            unstored.Clear();
            return files;
        }
    }
}
