using Lada.Grains.Library.Media.Endings;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Checksums;

/// <param name="Found">Null if it could not be read.</param>
internal sealed record CheckedFile(Checksum Known, Verdict Verdict, FileReading? Found)
{
    /// <summary>Two readings in a row have differed, which points to a cable or to memory and not to the file.</summary>
    public bool WasMisread { get; init; }
}

/// <summary>Reads one file and judges it. A suspect is read twice.</summary>
internal sealed class FileChecker(FileHasher hasher, TimeProvider time)
{
    // A file that is being copied looks cut short, and has grown by the end of this time.
    private static readonly TimeSpan TimeToSettle = TimeSpan.FromSeconds(2);

    /// <summary>Null if the file is being written.</summary>
    /// <exception cref="DiskNotAnsweringException">Its disk has hung.</exception>
    public Task<CheckedFile?> CheckAsync(Checksum known, ArchiveEntry entry, CancellationToken cancel) =>
        entry.Disk.WatchAsync(token => CheckAsync(known, entry.RealPath, token), entry.RealPath, cancel);

    private async Task<CheckedFile?> CheckAsync(Checksum known, string realPath, CancellationToken cancel)
    {
        var first = await ReadAsync(known, realPath, cancel);
        if (first?.Verdict.Finding != Finding.Damaged)
        {
            return first;
        }

        if (first.Found is { } found)
        {
            var age = time.GetUtcNow().UtcDateTime - new DateTime(found.ModifiedTicks, DateTimeKind.Utc);
            if (age >= TimeSpan.Zero && age < TimeToSettle)
            {
                await Task.Delay(TimeToSettle - age, time, cancel);
            }
        }

        var second = await ReadAsync(known, realPath, cancel);
        var hasChanged = first.Found is { } before && second?.Found is { } after
            && (before.Size != after.Size || before.ModifiedTicks != after.ModifiedTicks);
        if (second is null || hasChanged)
        {
            return null;
        }

        return second with { WasMisread = first.Found?.Sha256 != second.Found?.Sha256 };
    }

    private async Task<CheckedFile?> ReadAsync(Checksum known, string realPath, CancellationToken cancel)
    {
        try
        {
            var hashed = await hasher.HashAsync(realPath, cancel);
            var ending = hashed.Sha256 == known.Sha256 ? known.Ending : await hasher.RunAsync(() => FileEndings.Read(realPath));
            var found = FileReading.Of(hashed.Sha256, hashed.Status, ending);
            return hashed.IsSteady ? new CheckedFile(known, Verdicts.Judge(known, found), found) : null;
        }
        catch (IOException failure)
        {
            // It may have been moved away in this very moment.
            return Disk.Stat(realPath) is null ? null : new CheckedFile(known, Verdicts.Unreadable(failure.Message), Found: null);
        }
    }
}
