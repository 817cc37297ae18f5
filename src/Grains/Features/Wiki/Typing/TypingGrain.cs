using Lada.Grains.Platform.Cluster;

namespace Lada.Grains.Features.Wiki.Typing;

/// <summary>One profile's results.</summary>
[Alias("typing")]
internal interface ITypingGrain : IGrainWithStringKey
{
    public const int MostResults = 500;

    /// <summary>The latest first.</summary>
    [Alias("list")]
    Task<List<TypingResult>> ListAsync();

    /// <summary>A result that is sent twice counts once. The oldest make room, but never the fastest.</summary>
    [Alias("add")]
    Task AddAsync(TypingResult result);
}

[GrainType("typing")]
internal sealed class TypingGrain([PersistentState("typing")] IPersistentState<TypingHistory> stored) : Grain, ITypingGrain
{
    public Task<List<TypingResult>> ListAsync() => Task.FromResult(stored.State.Results);

    public Task AddAsync(TypingResult result)
    {
        var others = stored.State.Results.Where(other => other.Id != result.Id);
        var results = others.Prepend(result).OrderByDescending(one => one.At).ToList();
        if (results.Count > ITypingGrain.MostResults)
        {
            var fastest = results.MaxBy(one => one.WordsPerMinute());
            results.RemoveAt(results.FindLastIndex(one => one != fastest));
        }

        return stored.SaveAsync(new TypingHistory { Results = results });
    }
}

[GenerateSerializer, Immutable, Alias("typing-history")]
internal sealed record TypingHistory
{
    [Id(0)] public List<TypingResult> Results { get; init; } = [];
}

/// <param name="Correct">The characters that were right in the end.</param>
/// <param name="Keystrokes">All characters that were typed, also those that were taken back.</param>
/// <param name="Mistakes">Those of them that were wrong.</param>
/// <param name="Milliseconds">From the first character to the last.</param>
[GenerateSerializer, Immutable, Alias("typing-result")]
internal sealed record TypingResult(
    string Id, DateTimeOffset At, string Language, string Source, string Url, int Correct, int Keystrokes, int Mistakes, int Milliseconds)
{
    private const double CharactersPerWord = 5;

    public double WordsPerMinute() => Correct / CharactersPerWord / TimeSpan.FromMilliseconds(Milliseconds).TotalMinutes;

    public double Accuracy() => 1 - ((double)Mistakes / Keystrokes);
}
