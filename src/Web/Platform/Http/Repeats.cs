using System.Diagnostics;
using Lada.Grains.Platform.Database;

namespace Lada.Web.Platform.Http;

/// <summary>Does work that only reads again, for as long as it takes the cluster to notice that a silo has died.</summary>
internal static class Repeats
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(12);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    public static Task ServeAsync(HttpContext http, RequestDelegate next) => Verbs.Read.Contains(http.Request.Method)
        ? RunAsync(
            http.RequestServices.GetRequiredService<DatabasePulse>(),
            () => next(http),
            isWanted: () => !http.Response.HasStarted && !http.RequestAborted.IsCancellationRequested)
        : next(http);

    public static async Task RunAsync(DatabasePulse database, Func<Task> read, Func<bool> isWanted)
    {
        long? firstFailure = null;
        while (true)
        {
            try
            {
                await read();
                return;
            }
            catch (Exception failure) when (
                MayRepeat(failure) && isWanted() && Stopwatch.GetElapsedTime(firstFailure ??= Stopwatch.GetTimestamp()) < Patience)
            {
                // Without the database, waiting would only put off the page that says so.
                if (!await database.AnswersAsync())
                {
                    throw;
                }

                await Task.Delay(Pause);
            }
        }
    }

    // What has run out of time once would only double the load that has caused it.
    private static bool MayRepeat(Exception failure) => Outages.IsPassing(failure) && failure.GetBaseException() is not TimeoutException;
}
