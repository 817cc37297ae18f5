using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Jobs;

/// <summary>
/// Tells the queue which disk a job is working on. The library implements it, as it knows the roots.
/// </summary>
internal interface IDiskFinder
{
    /// <summary>It goes by the path alone, and touches no disk.</summary>
    GuardedDisk Holding(string realPath);
}
