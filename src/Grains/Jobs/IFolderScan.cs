namespace Lada.Grains.Jobs;

/// <summary>Adds what a job has written to the library. The library implements it, as the queue knows nothing about media.</summary>
internal interface IFolderScan
{
    /// <summary>The resource of scans. A download that has to wait for one queues for it too.</summary>
    const string Resource = "scan";

    /// <param name="patience">How long to wait for a scan that is running; null for as long as that takes.</param>
    /// <returns>False if that scan has not ended in time, and nothing was read.</returns>
    Task<bool> TryScanAsync(IReadOnlyList<string> folders, TimeSpan? patience, CancellationToken cancel);
}
