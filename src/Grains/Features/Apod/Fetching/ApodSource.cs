using Lada.Grains.Features.Apod.Reading;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Apod.Fetching;

/// <summary>NASA's Astronomy Picture of the Day, or a mirror of it.</summary>
internal sealed class ApodSource(DayWalk walk) : ISourceKind
{
    public const string Kind = "apod";

    public static readonly Rule Since = Rule.Date("since", "Since") with { Default = "2023-01-01" };

    public static readonly Rule Depth = new("depth", "Follow links to a depth of", "a number from 0 to 20", TidyDepth) { Default = "4" };

    public string Name => Kind;

    public string Label => "Astronomy Picture of the Day";

    public IReadOnlyList<Rule> Rules => [Since, Depth];

    /// <summary>Also takes "nasa", and the address of any one day.</summary>
    public Uri ReadAddress(string? typed)
    {
        var url = WebAddresses.ParseTyped(typed?.Trim().ToLowerInvariant() is "nasa" or Kind ? ApodSite.NewSite : typed);
        var isPage = url.Segments[^1].Contains('.') || url.Segments[^1].All(char.IsAsciiDigit);
        return url.Host == new Uri(ApodSite.NewSite).Host ? new Uri(ApodSite.NewSite)
            : PageLinks.IsOwn(url) ? PageLinks.Nasa
            : new Uri(url, isPage || url.AbsolutePath.EndsWith('/') ? "./" : $"./{url.Segments[^1]}/");
    }

    public async Task<Outcome> CheckAsync(Attempt attempt, Check check)
    {
        var outcome = await walk.WalkAsync(attempt, new Walk(attempt.Job.Id, check.IsFull, Leg: 0));
        return outcome with { Notes = new SourceNotes(Label, null) };
    }

    private static string? TidyDepth(string typed) => int.TryParse(typed, out var depth) && depth is >= 0 and <= 20 ? $"{depth}" : null;
}
