using System.Diagnostics;

namespace Lada.Tests.Support;

internal static class Wait
{
    /// <summary>Only there to end a test that hangs; no test is about speed. Less of it helps while a test is being written.</summary>
    public static readonly TimeSpan Patience =
        TimeSpan.FromSeconds(int.TryParse(Environment.GetEnvironmentVariable("TEST_PATIENCE_SECONDS"), out var seconds) ? seconds : 180);

    public static Task UntilAsync(Func<bool> condition, string what, TimeSpan? patience = null) =>
        UntilAsync(() => Task.FromResult(condition()), what, patience);

    public static async Task UntilAsync(Func<Task<bool>> condition, string what, TimeSpan? patience = null)
    {
        var waited = Stopwatch.StartNew();
        while (!await condition())
        {
            if (waited.Elapsed > (patience ?? Patience))
            {
                throw new TimeoutException($"Gave up waiting until {what}.");
            }

            // Asking often for long would take the processor from what is waited for.
            await Task.Delay((int)Math.Clamp(waited.ElapsedMilliseconds / 8, 25, 200));
        }
    }
}
