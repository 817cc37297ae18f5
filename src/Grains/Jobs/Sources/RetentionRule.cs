using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs.Sources;

/// <summary>
/// How much of what a source has fetched is kept. What passes any one limit goes. The property names are the stored format.
/// </summary>
[GenerateSerializer, Immutable, Alias("retention-rule")]
internal sealed record RetentionRule
{
    /// <summary>By the date of publishing.</summary>
    [Id(0)] public int? KeepNewest { get; init; }

    /// <summary>From the download on, so that an old episode is not deleted as soon as it has arrived.</summary>
    [Id(1)] public int? KeepDays { get; init; }

    [Id(2)] public long? KeepBytes { get; init; }

    /// <summary>From when the last of <see cref="FinishedBy"/> has finished it.</summary>
    [Id(3)] public int? DaysAfterFinished { get; init; }

    /// <summary>Profiles.</summary>
    [Id(4)] public List<string> FinishedBy { get; init; } = [];

    /// <summary>Also deletes what its site may no longer have.</summary>
    [Id(5)] public bool DeletesIrreplaceable { get; init; }

    /// <summary>As in "keeps the newest 10 and at most 5 GB".</summary>
    public string Describe()
    {
        string?[] limits =
        [
            KeepNewest is { } newest ? $"keeps the newest {newest:N0}" : null,
            KeepDays is { } days ? $"keeps downloads for {Prose.Count(days, "day")}" : null,
            KeepBytes is { } bytes ? $"keeps at most {Formats.Size(bytes)}" : null,
            DaysAfterFinished is { } wait ? $"deletes {Prose.Count(wait, "day")} after finishing" : null,
        ];
        return string.Join(", ", limits.OfType<string>());
    }
}
