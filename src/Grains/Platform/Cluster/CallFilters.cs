using System.Data.Common;
using Orleans.Runtime.Messaging;
using Orleans.Storage;

namespace Lada.Grains.Platform.Cluster;

/// <summary>Carrying it out twice is the same as once, so a call that was on a silo when that died is simply made again.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class RepeatableAttribute : Attribute;

/// <summary>Carries Lada's grain calls over the moments in which a silo leaves or dies.</summary>
internal sealed class CallFilters : IOutgoingGrainCallFilter, IIncomingGrainCallFilter
{
    public Task Invoke(IOutgoingGrainCallContext context) => IsLadas(context) ? DeliverAsync(context) : context.Invoke();

    public Task Invoke(IIncomingGrainCallContext context) => IsLadas(context) ? AnswerAsync(context) : context.Invoke();

    private static bool IsLadas(IGrainCallContext call) => call.Request.GetType().Assembly == typeof(CallFilters).Assembly;

    // While silos come and go a grain can be on two at once. The one whose write is refused reads its state again.
    private static bool MayRepeat(IOutgoingGrainCallContext call, Exception failure) => WasNeverDelivered(failure)
        || (failure is SiloUnavailableException or InconsistentStateException
            && call.InterfaceMethod.IsDefined(typeof(RepeatableAttribute), inherit: false));

    private static bool WasNeverDelivered(Exception failure) =>
        failure is ConnectionFailedException or (OrleansMessageRejectionException and not SiloUnavailableException);

    private static Task DeliverAsync(IOutgoingGrainCallContext call) =>
        new CallRetries(failure => MayRepeat(call, failure)).RunAsync(call.Invoke);

    private static async Task AnswerAsync(IIncomingGrainCallContext call)
    {
        try
        {
            await call.Invoke();
        }
        catch (Exception failure) when (WasNeverDelivered(failure))
        {
            // That was a call of its own. This one has been delivered, and may be half done.
            throw new OrleansException(failure.Message);
        }
        catch (DbException failure) when (failure.IsTransient)
        {
            throw new DatabaseAwayException(failure.Message, failure.SqlState);
        }
    }
}

/// <summary>Npgsql's own exceptions no longer know that they are transient once they have crossed to another silo.</summary>
[GenerateSerializer, Alias("database-away")]
internal sealed class DatabaseAwayException(string message, string? code) : DbException(message)
{
    [Id(0)] private readonly string? code = code;

    public override string? SqlState => code;

    public override bool IsTransient => true;
}
