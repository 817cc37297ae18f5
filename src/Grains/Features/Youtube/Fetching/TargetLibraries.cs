using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>
/// The libraries that videos can be downloaded into. A null id stands for no choice, and so for the default.
/// </summary>
internal sealed class TargetLibraries(ArchiveFiles archive)
{
    public List<LibraryChoice> List() =>
        archive.Layout.LibrariesOf(LibraryKinds.Youtube)
            .ConvertAll(library => new LibraryChoice(library.Id, library.Name));

    /// <summary>The archive path that downloads go to.</summary>
    /// <exception cref="FetchException">The library has been removed.</exception>
    public string RootOf(string? id) => ChosenRootOf(id) ?? YoutubeScanner.Root;

    /// <summary>The same, but null if none was chosen. A video then counts as archived wherever it lies.</summary>
    /// <exception cref="FetchException">The library has been removed.</exception>
    public string? ChosenRootOf(string? id)
    {
        if (id is null)
        {
            return null;
        }

        return archive.Layout.LibrariesOf(LibraryKinds.Youtube).Find(library => library.Id == id)?.Root
            ?? throw new FetchException(
                FailureKind.Permanent,
                $"The library {id}, which this downloads into, no longer exists. Add it again, or choose another one.");
    }

    /// <exception cref="FetchException">No scan would see what is written to the folder.</exception>
    public void RequireScanned(string folder)
    {
        if (archive.Layout.IsLeftOut(folder))
        {
            throw new FetchException(
                FailureKind.Permanent,
                $"{folder} is excluded from its library, or that has been removed, so nothing is saved there.");
        }
    }

    /// <summary>The id of the library that has this path; null for the default, and for a path in no library.</summary>
    public string? IdAt(string path) =>
        archive.Layout.LibraryOf(path) is { Kind: LibraryKinds.Youtube, Root: not YoutubeScanner.Root } library
            ? library.Id
            : null;

    /// <summary>What a download is known by. Two libraries that want the same thing each get a download.</summary>
    public static string TargetIn(string? id, string target) => id is null ? target : $"{target} in {id}";
}
