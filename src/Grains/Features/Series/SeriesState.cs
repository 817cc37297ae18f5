namespace Lada.Grains.Features.Series;

/// <summary>What people have decided about a series. The names of properties and the numbers of enums are the stored format.</summary>
[GenerateSerializer, Alias("series-state")]
internal sealed record SeriesState
{
    [Id(0)] public Ordering Ordering { get; init; }

    [Id(1)] public List<string> UnorderedSeasons { get; init; } = [];

    [Id(2)] public Dictionary<string, Progress> Profiles { get; init; } = [];
}

internal enum Ordering
{
    Ordered = 0,

    /// <summary>The series has no next episode, but each season does.</summary>
    SeasonsOnly = 1,
    Unordered = 2,
}

/// <param name="Turn">Higher for a later mark.</param>
/// <param name="IsRepeat">It had been watched before.</param>
[GenerateSerializer, Immutable, Alias("mark")]
internal sealed record Mark(bool Watched, long Turn, bool IsRepeat);

/// <summary>One profile's way through a series. It holds works, never positions, so it is right whatever comes or goes.</summary>
[GenerateSerializer, Immutable, Alias("series-progress")]
internal sealed record Progress
{
    [Id(0)] public Dictionary<string, Mark> Marks { get; init; } = [];

    [Id(1)] public string? AudioLanguage { get; init; }

    /// <summary>The episode that a player was last given.</summary>
    [Id(2)] public string? Playing { get; init; }

    /// <summary>The episode that each "next" address last led to, by season; the series' own has the empty key.</summary>
    [Id(3)] public Dictionary<string, string> Served { get; init; } = [];

    /// <summary>How fast it is played; null for as it was recorded.</summary>
    [Id(4)] public double? Rate { get; init; }

    public bool HasWatched(Episode episode) => Marks.GetValueOrDefault(episode.File.Work)?.Watched == true;

    /// <summary>Marks the episodes in turn, so that the last one becomes the place that <see cref="NextOf"/> starts from.</summary>
    public Progress With(IEnumerable<Episode> episodes, bool watched, bool isRepeat = false)
    {
        var (marks, turn) = (new Dictionary<string, Mark>(Marks), LastTurn());
        foreach (var episode in episodes)
        {
            marks[episode.File.Work] = new Mark(watched, ++turn, isRepeat);
        }

        return this with { Marks = marks };
    }

    /// <summary>A player has come to the episode. Coming to it twice in a row is the same as once.</summary>
    public Progress Reach(Episode episode)
    {
        var isThere = Marks.GetValueOrDefault(episode.File.Work) is { Watched: true } mark && mark.Turn == LastTurn();
        var ticked = isThere ? this : With([episode], watched: true, isRepeat: HasWatched(episode));
        return ticked with { Playing = episode.File.Id };
    }

    /// <summary>
    /// The first unwatched episode from the one that was marked last. Someone who is watching it all again gets simply the
    /// following one.
    /// </summary>
    public Episode? NextOf(IEnumerable<Episode> inOrder)
    {
        var episodes = inOrder.ToList();
        var latest = episodes.MaxBy(episode => Marks.GetValueOrDefault(episode.File.Work)?.Turn ?? 0);
        var onward = episodes.SkipWhile(episode => !ReferenceEquals(episode, latest)).Where(episode => !episode.File.Missing).ToList();
        return onward.Find(episode => !HasWatched(episode))
            ?? onward.Find(episode => Marks[latest!.File.Work].IsRepeat && episode.File.Work != latest.File.Work);
    }

    private long LastTurn() => Marks.Values.Select(mark => mark.Turn).DefaultIfEmpty().Max();
}
