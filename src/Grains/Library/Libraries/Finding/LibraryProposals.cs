using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Libraries.Finding;

/// <param name="Folder">On disk.</param>
/// <param name="Kind">Null for a folder with no media.</param>
/// <param name="Summary">Such as "412 films".</param>
[GenerateSerializer, Immutable, Alias("library-proposal")]
internal sealed record LibraryProposal(string Folder, string? Kind, string Summary)
{
    /// <summary>It holds other proposals, and is offered in case they are wrong, or for the files that they leave out.</summary>
    [Id(0)] public bool IsAlternative { get; init; }
}

/// <summary>Decides whether a folder is one library, or holds several.</summary>
internal static class LibraryProposals
{
    // A folder with more folders than this is a collection of works, in which a few are always misjudged.
    private const int MostLibrariesInFolder = 20;
    private const double ShareOfOneKind = 0.7;

    // A folder with fewer may be that of one film and its other cut.
    private const int FewestFilms = 3;

    /// <summary>At least one, so that an empty folder can become a library too.</summary>
    public static List<LibraryProposal> For(FolderCensus folder)
    {
        var proposals = Within(folder).ToList();
        if (proposals is [var only] && only.Folder == folder.Folder)
        {
            return proposals;
        }

        var summary = folder.Own.Count > 0 ? $"{SummaryOf(folder.Own)} directly in it" : "All of it as one library";
        var kind = FolderCensus.KindOf(folder.Own) ?? folder.Kind;
        return [.. proposals, new LibraryProposal(folder.Folder, kind, summary) { IsAlternative = true }];
    }

    /// <summary>For a folder of the archive, which should not become a library itself.</summary>
    public static IEnumerable<LibraryProposal> Below(FolderCensus folder)
    {
        var proposals = folder.Children.SelectMany(Within);
        return folder.Own.Count == 0 ? proposals : proposals.Append(LooseFilesOf(folder));
    }

    private static IEnumerable<LibraryProposal> Within(FolderCensus folder)
    {
        if (!HoldsLibraries(folder))
        {
            var kind = folder.Kind ?? KindGuess.HintIn(folder.Name);
            return [new LibraryProposal(folder.Folder, kind, SummaryOf(folder.All))];
        }

        return folder.Children.SelectMany(child => child.Own.Count > 0 && HoldsLibraries(child) ? Below(child) : Within(child));
    }

    private static LibraryProposal LooseFilesOf(FolderCensus folder) =>
        new(folder.Folder, FolderCensus.KindOf(folder.Own), $"{SummaryOf(folder.Own)} directly in it") { IsAlternative = true };

    private static bool HoldsLibraries(FolderCensus folder)
    {
        var children = folder.Children;
        if (children is [] || IsNamedForItsKind(folder))
        {
            return false;
        }

        if (children.Count > MostLibrariesInFolder)
        {
            return children.Count(IsNamedForItsKind) > 1;
        }

        if (children.Exists(child => IsNamedForItsKind(child) || (HasNamedChild(child) && HoldsLibraries(child))))
        {
            return true;
        }

        if (children is [var only] && folder.Own.Count == 0)
        {
            return HoldsLibraries(only) || HoldsSeries(only) || only.All.GetValueOrDefault(LibraryKinds.Movies) >= FewestFilms;
        }

        return IsMixed(folder, children);
    }

    private static bool IsNamedForItsKind(FolderCensus folder) => KindGuess.HintIn(folder.Name) is { } hint && hint == folder.Kind;

    private static bool HasNamedChild(FolderCensus folder) => folder.Children.Exists(IsNamedForItsKind);

    // The folders in it are series, and not the seasons of one.
    private static bool HoldsSeries(FolderCensus folder) => folder.Kind == LibraryKinds.Series
        && folder.Own.Count == 0
        && !folder.Children.Exists(child => KindGuess.IsSeasonFolder(child.Name));

    private static bool IsMixed(FolderCensus folder, List<FolderCensus> children)
    {
        var loose = folder.Own.SelectMany(count => Enumerable.Repeat<string?>(count.Key, count.Value));

        // A library of movies takes discs too.
        var kinds = children.Select(child => child.Kind).Concat(loose)
            .Select(kind => kind == LibraryKinds.Dvd ? LibraryKinds.Movies : kind ?? "")
            .ToList();

        // The pictures in a folder beside an album's tracks are its booklet.
        if (FolderCensus.KindOf(folder.Own) is not (null or LibraryKinds.Photos))
        {
            kinds.RemoveAll(kind => kind == LibraryKinds.Photos);
        }

        return kinds.CountBy(kind => kind).Max(count => count.Value) < kinds.Count * ShareOfOneKind;
    }

    private static string SummaryOf(Dictionary<string, int> counts)
    {
        if (FolderCensus.KindOf(counts) is not { } main)
        {
            return "No media yet";
        }

        var ordered = counts.OrderBy(count => count.Key != main).ThenByDescending(count => count.Value);
        return string.Join(", ", ordered.Select(count => Prose.Count(count.Value, LibraryKinds.NounOf(count.Key))));
    }
}
