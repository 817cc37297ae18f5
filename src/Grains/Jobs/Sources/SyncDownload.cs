using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs.Sources;

/// <summary>A source's check. As a task it lasts until the downloads that it has found have ended.</summary>
internal sealed class SyncDownload(IEnumerable<ISourceKind> kinds, SourceNotesStore notes) : IJobKind
{
    private const string Kind = "sync";

    public string Name => Kind;

    public static JobRequest Request(Source source, string? title, JobCategory category, bool isFull, bool isByHand)
    {
        var url = source.Settings.Url;
        var arguments = new Wanted(source.Kind, isFull, isByHand);
        return JobRequest.For(Kind, $"{Guid.NewGuid()}", title ?? url, new Uri(url), arguments, category, Priority.Check);
    }

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        if (attempt is not { Settings: not null, Job.Source: { } source })
        {
            return new Outcome(OutcomeKind.Nothing, "The source has been removed");
        }

        var (name, isFull, isByHand) = attempt.Arguments<Wanted>();
        attempt.Step = "Looking for what is new";
        var last = await notes.GetAsync(source);
        var check = new Check(source, last?.Memory, isFull, isByHand) { HadEntries = last?.HadEntries == true };
        var outcome = await kinds.Single(kind => kind.Name == name).CheckAsync(attempt, check);

        var settings = DigestOfSettings(attempt);
        return outcome with
        {
            Notes = (outcome.Notes ?? last) is { } kept ? kept with { Settings = settings } : null,
            RetriesFailed = outcome.RetriesFailed || isFull || settings != last?.Settings,
        };
    }

    // It covers the content of the cookies file, which people replace without touching the source.
    private static string DigestOfSettings(Attempt attempt)
    {
        var rules = attempt.Settings!.Rules.Select(rule => $"{rule.Key}={rule.Value}").Order(StringComparer.Ordinal)
            .Concat(attempt.Settings.Library is { } library ? [$"library={library}"] : []);
        return Digest.Of(string.Join('\n', [.. rules, attempt.FetchContext.Home?.UserInfo, attempt.FetchContext.Cookies?.ToNetscape()]));
    }

    private sealed record Wanted(string Kind, bool IsFull, bool IsByHand);
}
