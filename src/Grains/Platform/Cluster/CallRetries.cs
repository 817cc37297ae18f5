using Polly;
using Polly.Retry;

namespace Lada.Grains.Platform.Cluster;

/// <summary>
/// The one policy for a call that someone is waiting for: it is made again four times a second, until the patience that began with
/// its first failure has run out. Jobs are not retried this way, because their waits must outlast the process.
/// </summary>
internal sealed class CallRetries(Func<Exception, ValueTask<bool>> mayRepeat, TimeSpan? patience = null, TimeProvider? time = null)
{
    /// <summary>Longer than the other silos take to vote a dead one out.</summary>
    public static readonly TimeSpan UsualPatience = TimeSpan.FromSeconds(12);

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private static readonly ResiliencePropertyKey<CallRetries> Caller = new("caller");

    private static readonly ResiliencePipeline Pipeline = new ResiliencePipelineBuilder()
        .AddRetry(new RetryStrategyOptions
        {
            BackoffType = DelayBackoffType.Constant,
            Delay = Pause,
            MaxRetryAttempts = int.MaxValue,
            ShouldHandle = call => call.Context.Properties.GetValue(Caller, null!).ShouldRepeatAsync(call.Outcome.Exception),
        })
        .Build();

    private long? firstFailureAt;

    public CallRetries(Func<Exception, bool> mayRepeat, TimeSpan? patience = null, TimeProvider? time = null)
        : this(failure => ValueTask.FromResult(mayRepeat(failure)), patience, time)
    {
    }

    /// <summary>Each instance is for one call. The last failure is thrown as it is.</summary>
    public async Task RunAsync(Func<Task> call, CancellationToken cancel = default)
    {
        // Every page and every grain call comes through here, so the first try is spared the cost of the pipeline.
        try
        {
            await call();
        }
        catch (Exception failure)
        {
            if (!await ShouldRepeatAsync(failure))
            {
                throw;
            }

            await Task.Delay(Pause, cancel);
            await RepeatAsync(call, cancel);
        }
    }

    private async Task RepeatAsync(Func<Task> call, CancellationToken cancel)
    {
        // A grain's call has to go on in the grain's own scheduler.
        var context = ResilienceContextPool.Shared.Get(continueOnCapturedContext: true, cancel);
        context.Properties.Set(Caller, this);
        try
        {
            await Pipeline.ExecuteAsync(static (_, call) => new ValueTask(call()), context, call);
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }
    }

    private ValueTask<bool> ShouldRepeatAsync(Exception? failure)
    {
        if (failure is null)
        {
            return ValueTask.FromResult(false);
        }

        var clock = time ?? TimeProvider.System;
        firstFailureAt ??= clock.GetTimestamp();
        var hasPatience = clock.GetElapsedTime(firstFailureAt.Value) < (patience ?? UsualPatience);
        return hasPatience ? mayRepeat(failure) : ValueTask.FromResult(false);
    }
}
