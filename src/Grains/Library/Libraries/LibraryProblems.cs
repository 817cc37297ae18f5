using Lada.Grains.Library.Roots;

namespace Lada.Grains.Library.Libraries;

/// <summary>Finds the libraries whose folders overlap, and those whose folders a silo lacks.</summary>
internal static class LibraryProblems
{
    public static List<string> Of(MediaLibrary library, ArchiveLayout layout, List<SiloFolders> silos)
    {
        if (!IsInUse(library, layout, silos))
        {
            return [];
        }

        var others = layout.Libraries.Where(other => other != library && IsInUse(other, layout, silos));
        var overlaps = others.Select(other => OverlapOf(library, other, layout));
        var lacks = silos.Select(silo => LackOf(library, silo, silos));
        return [.. overlaps.Concat(lacks).OfType<string>()];
    }

    /// <summary>False for a default library that lies at its usual place, where no silo has such a folder.</summary>
    public static bool IsInUse(MediaLibrary library, ArchiveLayout layout, List<SiloFolders> silos)
    {
        var parent = layout.FolderOf(ArchivePath.Parent(library.Root));
        var isAtUsualPlace = library.Origin == LibraryOrigin.Default
            && library.Folder == Path.Join(parent, ArchivePath.Name(library.Root));
        return !isAtUsualPlace || silos.Exists(silo => Exists(StateOn(silo, library)));
    }

    private static bool Exists(FolderState? state) =>
        state is FolderState.Filled or FolderState.Empty or FolderState.Unreadable;

    private static FolderState? StateOn(SiloFolders silo, MediaLibrary library) =>
        silo.States.TryGetValue(library.Id, out var state) ? state : null;

    private static string? OverlapOf(MediaLibrary library, MediaLibrary other, ArchiveLayout layout)
    {
        var own = layout.RealFolderOf(library);
        var others = layout.RealFolderOf(other);
        if (own == others)
        {
            return $"It overlaps “{other.Name}”, which has the same folder. Whoever may see either can see those files.";
        }

        if (!ArchivePath.IsWithin(own, others))
        {
            return null;
        }

        // An admin who has excluded the inner folder knows of the overlap.
        var inner = Path.GetRelativePath(others, own);
        return ExcludePatterns.Match(other.Exclude, inner)
            ? null
            : $"It overlaps “{other.Name}”, whose folder it lies in. Its files belong to “{library.Name}” alone. "
                + $"If that is meant, exclude /{inner} in “{other.Name}”.";
    }

    private static string? LackOf(MediaLibrary library, SiloFolders silo, List<SiloFolders> all)
    {
        var where = all.Count == 1 ? "" : $" on the silo {silo.Silo}";
        var isFilledElsewhere = all.Exists(other => StateOn(other, library) == FolderState.Filled);
        return StateOn(silo, library) switch
        {
            null => $"The settings of the silo {silo.Silo} lack this library. Give every silo the same {library.Setting()}.",
            FolderState.Absent => $"{library.Folder} does not exist{where}. Is its disk mounted there?",
            FolderState.Empty when isFilledElsewhere =>
                $"{library.Folder} is empty{where}, but has files on another. Is its disk mounted there?",
            FolderState.Unreadable => $"Lada's user may not read {library.Folder}{where}.",
            _ => null,
        };
    }
}
