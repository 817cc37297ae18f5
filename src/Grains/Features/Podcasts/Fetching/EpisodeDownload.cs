using Lada.Grains.Features.Podcasts.Sponsors;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Feeds;

namespace Lada.Grains.Features.Podcasts.Fetching;

/// <summary>One episode, into its podcast's folder.</summary>
internal sealed class EpisodeDownload(EntryTransfer transfer) : IJobKind
{
    public const string Kind = "episode";

    public string Name => Kind;

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var (rules, wanted) = (new PodcastRules(attempt.Settings), attempt.Arguments<WantedEntry>());
        var outcome = await transfer.RunAsync(attempt, rules.HoldsBack);
        return outcome.Kind == OutcomeKind.Fetched && rules.Channel is { } channel
            ? outcome with { Next = [SponsorsDownload.Request(wanted.Folder, wanted.Id, attempt.Title, channel)] }
            : outcome;
    }

    public Task AfterScanAsync(Attempt attempt) => transfer.LinkAsync(attempt);
}
