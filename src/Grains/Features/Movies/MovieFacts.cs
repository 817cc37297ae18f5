using Lada.Grains.Library.Items;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Playback.Discs;
using Lada.Grains.Library.Roots;

namespace Lada.Grains.Features.Movies;

/// <summary>
/// The one place where a movie's corrections, NFO files, fetched facts and names become what pages, search, sorting
/// and the API use.
/// </summary>
internal static class MovieFacts
{
    /// <summary>
    /// Where an NFO file for a file's whole movie can lie. Kodi puts a disc's into the disc's own folder.
    /// </summary>
    public static string[] FoldersOf(MediaFile file) =>
        file.Home is { } home ? [home, ArchivePath.Join(home, Dvds.Folder), ArchivePath.Join(home, "BDMV")] : [];

    /// <param name="files">Those of one item, the best first.</param>
    /// <param name="folders">The details of all that <see cref="FoldersOf"/> names.</param>
    public static WorkSources SourcesOf(
        List<(MediaFile File, MovieReading Reading)> files, Dictionary<string, FolderDetails> folders)
    {
        files = files.TrueForAll(file => file.File.IsAttached) ? files : files.FindAll(file => !file.File.IsAttached);
        var (best, name) = files[0];
        var named = new WorkMetadata
        {
            Title = name.Title,
            Year = name.Year,
            Ids = Providers.InName($"{ArchivePath.Name(best.Path)} {ArchivePath.Name(best.Home ?? "")}"),
        };
        var ofFiles = files.Select(file => file.Reading.Nfo);
        var ofFolders = files
            .SelectMany(file => FoldersOf(file.File))
            .Distinct()
            .Select(folder => folders.GetValueOrDefault(folder)?.Work);
        return new WorkSources(best.Correction, [.. ofFiles.Concat(ofFolders).OfType<WorkMetadata>()], best.Fetched, named);
    }
}
