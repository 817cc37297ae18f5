using Lada.Grains.Jobs.Attempts;

namespace Lada.Grains.Features.Maps.Tiles;

// The property names of these records are the stored format.

/// <summary>Which import, and which of its updates, the map is made from.</summary>
[GenerateSerializer, Immutable, Alias("data-version")]
internal sealed record DataVersion(long Edition, long Revision)
{
    public static DataVersion Of(MapData? data) => new(data?.Edition ?? 0, data?.Import?.Revision ?? 0);
}

[GenerateSerializer, Immutable, Alias("render-record")]
internal sealed record RenderRecord(DataVersion Data, DateTimeOffset At, double Seconds, int Bytes);

/// <summary>The renders that have failed since the last one that worked.</summary>
/// <param name="Error">That of the latest.</param>
[GenerateSerializer, Immutable, Alias("render-failures")]
internal sealed record RenderFailures(int Count, string Error, DataVersion Data, DateTimeOffset NextTryAt);

/// <summary>What a metatile's grain remembers. Whether its file is fresh is not part of that: the file's trailer says so.</summary>
[GenerateSerializer, Immutable, Alias("metatile-state")]
internal sealed record MetatileState
{
    /// <summary>After so many failures in a row, /admin names it.</summary>
    public const int FailuresWorthNaming = 3;

    [Id(0)] public RenderRecord? LastRender { get; init; }

    [Id(1)] public RenderFailures? Failures { get; init; }

    public bool KeepsFailing() => Failures?.Count >= FailuresWorthNaming;

    /// <summary>New data may have mended the cause, so it ends the wait.</summary>
    public bool IsBackingOff(DataVersion data, DateTimeOffset now) =>
        Failures is not null && Failures.Data == data && now < Failures.NextTryAt;

    /// <param name="jitter">From 0 to 1.</param>
    public MetatileState WithFailure(string error, DataVersion data, DateTimeOffset now, double jitter)
    {
        var count = (Failures?.Count ?? 0) + 1;
        return this with { Failures = new RenderFailures(count, error, data, now + Retries.BackOff(count, jitter)) };
    }
}
