using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Series.Names;

/// <summary>What an episode's path says. Stored as JSON.</summary>
[GenerateSerializer, Immutable, Alias("episode-name")]
internal sealed record EpisodeName
{
    [Id(0)] public int? Season { get; init; }

    [Id(1)] public int? Episode { get; init; }

    /// <summary>The last episode of a file that holds several.</summary>
    [Id(2)] public int? EndingEpisode { get; init; }

    /// <summary>As "2017-04-20".</summary>
    [Id(3)] public string? Date { get; init; }

    /// <summary>"2" for "part 2", "b" for "S01E01b".</summary>
    [Id(4)] public string? Part { get; init; }

    /// <summary>What follows the number; the whole name where there is none.</summary>
    [Id(5)] public string? Title { get; init; }

    /// <summary>The folders that its number counts within, such as "Disc 2"; with no season they stand in for one.</summary>
    [Id(6)] public string? Folder { get; init; }

    /// <summary>"S1 E2–3", "E12" or the date; null if it has no number.</summary>
    public string? Label()
    {
        var season = Season is > 0 ? $"S{Season} " : "";
        var number = $"{Episode}{(EndingEpisode is { } last ? $"–{last}" : "")}";
        return Episode is null ? Date : Season == SeasonNames.Specials ? $"Special {number}" : $"{season}E{number}";
    }

    public string TitleOrNumber() => Title ?? (Episode is { } number ? $"Episode {number}" : Date ?? "Untitled");

    /// <summary>Equal for files that are the same episode.</summary>
    public string Slot() => Episode is null && Date is null
        ? $"{Season} {Folder} {ReleaseNames.Key(Title ?? "")}"
        : $"{Season} {Folder} {Episode} {Date} {Part}";

    /// <summary>Orders the episodes of one season: by number, then by date, then those with neither.</summary>
    public string SortKey() => $"{Folding.SortKey(Folder ?? "")}\0{Episode ?? int.MaxValue:D10}\0{Date ?? "~"}\0{Part}";
}
