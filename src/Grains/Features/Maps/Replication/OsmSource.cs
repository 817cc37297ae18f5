using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Maps.Replication;

/// <summary>A replication feed. A check only looks whether there is something to do; <see cref="DiffDownload"/> does it.</summary>
internal sealed class OsmSource(OutboundHttp http, DiffFolder diffs) : ISourceKind
{
    public const string Kind = "osm";

    public string Name => Kind;

    public string Label => "OpenStreetMap updates";

    public IReadOnlyList<Rule> Rules => [Rule.Cookies];

    public Uri ReadAddress(string? typed)
    {
        var url = WebAddresses.ParseTyped(typed);
        var isState = url.AbsolutePath.EndsWith("/state.txt", StringComparison.Ordinal);
        return new Uri(url, isState || url.AbsolutePath.EndsWith('/') ? "./" : $"./{url.Segments[^1]}/");
    }

    public async Task<Outcome> CheckAsync(Attempt attempt, Check check)
    {
        var latest = await new ReplicationFeed(http, attempt).LatestAsync();
        var url = new Uri(attempt.Settings!.Url);
        var notes = new SourceNotes($"OpenStreetMap from {url.Host}", null);
        var request = JobRequest.For(
            DiffDownload.Kind, $"{Guid.NewGuid()}", $"Map updates up to {latest.Sequence}", url, latest,
            JobCategory.Transfer, Priority.New);
        var outcome = await diffs.IsAtAsync(latest.Sequence)
            ? new Outcome(OutcomeKind.Nothing, $"Up to date at diff {latest.Sequence}")
            : new Outcome(OutcomeKind.Nothing, $"The feed is at diff {latest.Sequence}") { Next = [request] };
        return outcome with { Notes = notes, ListsAllOfKind = DiffDownload.Kind };
    }
}
