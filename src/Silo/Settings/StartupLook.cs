using Lada.Grains.Platform.FileSystem;
using Microsoft.Extensions.Logging.Abstractions;

namespace Lada.Silo.Settings;

/// <summary>For the checks on the archive's folders at the start, which a disk that hangs must not hold up.</summary>
internal static class StartupLook
{
    /// <returns>False also if the folder's disk gives no answer within two seconds.</returns>
    public static bool IsTrue(string folder, Func<bool> check)
    {
        var disk = new GuardedDisk(
            folder, folder, GuardedDisk.DefaultTimeout, TimeProvider.System, NullLogger.Instance);
        try
        {
            return GuardedDisk.Wait(disk.RunBrieflyAsync(check));
        }
        catch (DiskNotAnsweringException)
        {
            return false;
        }
    }
}
