using System.Data.Common;
using Npgsql;
using Orleans.Storage;

namespace Lada.Grains.Platform.Database;

internal static class Outages
{
    /// <summary>The database or a silo was away, so the same work may well succeed later.</summary>
    public static bool IsPassing(Exception? failure) => failure is not null
        && (failure is DbException { IsTransient: true } or TimeoutException or OrleansException or InconsistentStateException
            || IsPassing(failure.InnerException));

    /// <summary>The database could not write for lack of space.</summary>
    public static bool IsFullDisk(Exception? failure) => failure is not null
        && (failure is DbException { SqlState: PostgresErrorCodes.DiskFull } || IsFullDisk(failure.InnerException));
}
