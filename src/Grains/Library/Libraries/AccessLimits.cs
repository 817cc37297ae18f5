namespace Lada.Grains.Library.Libraries;

/// <summary>What an account, or a visitor, may see and do. The names of its properties are stored.</summary>
[GenerateSerializer, Immutable, Alias("access-limits")]
internal sealed record AccessLimits
{
    /// <summary>No limits.</summary>
    public static readonly AccessLimits None = new();

    /// <summary>Nothing may be seen or done.</summary>
    public static readonly AccessLimits Closed = new() { Libraries = [], Sections = [], MayChangeShared = false };

    /// <summary>The ids of its libraries. Null for all, and for the files that lie in no library.</summary>
    [Id(0)] public string[]? Libraries { get; init; }

    /// <summary>The ids of its sections; null for all. A library's section has the id of its kind.</summary>
    [Id(1)] public string[]? Sections { get; init; }

    /// <summary>Whether it may change the tags and the playlists that others see too.</summary>
    [Id(2)] public bool MayChangeShared { get; init; } = true;

    public bool SeesEverything() => Libraries is null && Sections is null;

    public bool HasSection(string id) => Sections is null || Sections.Contains(id);

    public bool HasLibrary(MediaLibrary library) =>
        HasSection(library.Kind) && (Libraries is null || Libraries.Contains(library.Id));
}
