using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Trash;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Retention;

[Alias("retention")]
internal interface IRetentionGrain : IGrainWithStringKey
{
    /// <summary>What the rule would do now. It changes nothing.</summary>
    [Alias("preview")]
    Task<RetentionPreview> PreviewAsync(Source source, RetentionRule rule);
}

/// <param name="Removed">The oldest first.</param>
/// <param name="Spared">Those beyond the limits that stay, each with the reason as its refusal.</param>
/// <param name="Kept">How many lie within the limits.</param>
/// <param name="Halt">Why no rule deletes anything for now; null if they do.</param>
[GenerateSerializer, Immutable, Alias("retention-preview")]
internal sealed record RetentionPreview(List<Deletion> Removed, List<Deletion> Spared, int Kept, string? Halt);

[GrainType("retention"), StatelessWorker(2)]
internal sealed class RetentionGrain(RetentionPlanner planner, DeletionPlanner deletions) : Grain, IRetentionGrain
{
    public Task<RetentionPreview> PreviewAsync(Source source, RetentionRule rule) => Task.Run(async () =>
    {
        var plan = await planner.PlanAsync(source, rule);
        var planned = await deletions.PlanAsync([.. plan.Removable, .. plan.Spared.Keys], Deleter.Rule);
        var all = planned.ConvertAll(deletion =>
            plan.Spared.TryGetValue(deletion.Items[0], out var protection) ? deletion with { Refusal = Explain(protection) } : deletion);
        return new RetentionPreview(
            all.FindAll(deletion => deletion.Refusal is null),
            all.FindAll(deletion => deletion.Refusal is not null),
            plan.Kept,
            await planner.WhyHaltedAsync());
    });

    private static string Explain(Protection protection) => protection switch
    {
        Protection.NotMadeByLada => "Lada did not make it, or it has changed since.",
        Protection.AskedForByHand => "It was asked for by hand.",
        Protection.Favorite => "It is someone's favourite.",
        Protection.InPlaylist => "It is in a hand-made playlist.",
        Protection.UnderWay => "Someone is in the middle of it.",
        Protection.Restored => "It has been restored from the trash.",
        Protection.KeptByAnotherSource => "Another source keeps it.",
        _ => "It is not known to be still on its site.",
    };
}
