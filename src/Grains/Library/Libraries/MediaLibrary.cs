using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Libraries;

/// <summary>A folder that holds one kind of media.</summary>
/// <param name="Kind">One of <see cref="LibraryKinds"/>.</param>
/// <param name="Root">Its place under /data/, which never changes. No library's lies inside another's.</param>
/// <param name="Folder">Where it is on disk.</param>
[GenerateSerializer, Immutable, Alias("media-library")]
internal sealed record MediaLibrary(string Id, string Kind, string Name, string Root, string Folder)
{
    /// <summary>The folder of the archive in which all but the default libraries appear.</summary>
    public const string FurtherRoots = "libraries";

    /// <summary>The patterns of what a scan leaves out. <see cref="ExcludePatterns"/> explains them.</summary>
    [Id(0)] public string[] Exclude { get; init; } = [];

    /// <summary>Whether an admin may delete files in it that Lada did not make.</summary>
    [Id(1)] public bool MayDelete { get; init; }

    [Id(2)] public LibraryOrigin Origin { get; init; }

    /// <summary>One that is no default library. It is named after its folder.</summary>
    public static MediaLibrary Further(string id, string kind, string folder, LibraryOrigin origin)
    {
        var name = Prose.Line(Path.GetFileName(folder), 60) ?? LibraryKinds.TitleOf(kind);
        return new MediaLibrary(id, kind, name, $"{FurtherRoots}/{id}", folder) { Origin = origin };
    }

    /// <summary>The setting that names its folder, unless an admin has added it.</summary>
    public string Setting() => $"LADA_ROOTS__{Id.Split('-')[0].ToUpperInvariant()}";
}

internal enum LibraryOrigin
{
    /// <summary>One of the archive's own roots, such as video/movies.</summary>
    Default,

    /// <summary>A further folder in a setting such as LADA_ROOTS__MOVIES.</summary>
    Setting,

    /// <summary>An admin has added it.</summary>
    Admin,
}
