namespace Lada.Grains.Library.Trash;

/// <summary>The table trash explains these.</summary>
internal enum TrashState
{
    Kept,
    Returning,
    Purging,
}

/// <summary>A row of the table trash.</summary>
[GenerateSerializer, Immutable, Alias("trash-entry")]
internal sealed record TrashEntry
{
    public const int DaysKept = 30;

    [Id(0)] public string Id { get; init; } = "";

    [Id(1)] public TrashState State { get; init; }

    [Id(2)] public string Title { get; init; } = "";

    [Id(3)] public string Reason { get; init; } = "";

    [Id(4)] public string[] Items { get; init; } = [];

    [Id(5)] public string[] Paths { get; init; } = [];

    [Id(6)] public long Size { get; init; }

    [Id(7)] public DateTime DeletedAt { get; init; }

    [Id(8)] public DateTime PurgeAt { get; init; }
}
