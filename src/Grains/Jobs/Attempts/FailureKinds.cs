using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Processes;

namespace Lada.Grains.Jobs.Attempts;

/// <summary>Says what kind of failure an exception is, which decides whether its job is tried again.</summary>
internal static class FailureKinds
{
    public static FetchException Classify(Exception failure, Attempt attempt)
    {
        if (failure is FetchException known && attempt.Job.IsDownload)
        {
            return known;
        }

        // A bad file or a bad disk is no fault of the code, so its stack would only bury the reason.
        var isExpected = failure is FetchException or IOException or InvalidDataException or UnauthorizedAccessException;
        if (!isExpected && !Outages.IsPassing(failure))
        {
            Array.ForEach(failure.ToString().Split('\n'), attempt.Log);
        }

        var kind = attempt.Job.IsDownload ? OfDownload(failure) : OfLocalJob(failure);
        return new FetchException(kind, failure.Message);
    }

    private static FailureKind OfDownload(Exception failure) => failure switch
    {
        // It waits by itself, so that the other downloads from its host go on.
        UnmountedException { IsOneFolder: true } or DiskNotAnsweringException => FailureKind.Transient,
        UnmountedException => FailureKind.NoDisk,
        IOException { HResult: Libc.NoSpace or Libc.OverQuota } => FailureKind.NoSpace,
        UnauthorizedAccessException or IOException { HResult: Libc.ReadOnlyDisk } or ProgramUnavailableException => FailureKind.Permanent,
        _ when Outages.IsPassing(failure) => FailureKind.Transient,
        _ => FailureKind.Unexplained,
    };

    // Local work fails the same way each time, unless a disk, the database or a silo was away. That gets more tries.
    // A try counts only if its failure can be stored, so a long outage uses up none.
    private static FailureKind OfLocalJob(Exception failure) => failure switch
    {
        DiskNotAnsweringException => FailureKind.Transient,
        _ when Outages.IsPassing(failure) => FailureKind.Unexplained,
        _ => FailureKind.Permanent,
    };
}
