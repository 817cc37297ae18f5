using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Movies;

/// <summary>Movies lie loose or in a folder each, at any depth below video/movies.</summary>
internal sealed class MovieScanner(ArchiveFiles archive)
    : NamedFileScanner<MovieName>(Rules, LibraryKinds.Movies, archive)
{
    public const string Shelf = "movies";
    public const string Root = "video/movies";

    private static readonly LibraryRules Rules = new(Shelf, ItemKinds.Movie, VersionRule.SameTitle);

    protected override IEnumerable<Candidate<MovieName>> Recognize(ScannedFolder folder, string[] below)
    {
        var names = Array.ConvertAll(below, ReleaseNames.Readable);
        var videos = folder.Files.FindAll(file => MediaTypes.IsVideo(file.Name));
        if (videos.Count == 0 || names.Any(MovieNames.HoldsExtras) || names.Contains("VIDEO_TS", StringComparer.OrdinalIgnoreCase))
        {
            return [];
        }

        // A Blu-ray's longest stream is its movie.
        if (names is [.., var title, "BDMV", "STREAM"])
        {
            return Read([videos.MaxBy(file => file.Size)], title, [title], ArchivePath.Parent(ArchivePath.Parent(folder.Path)));
        }

        // A folder for each part: "Film (1999)/CD1/a.avi".
        if (names is [.., var movie, var part] && videos.Count == 1 && ReleaseNames.IsDiscNumber(part))
        {
            return Read(videos, movie, [$"{movie} {part}"], ArchivePath.Parent(folder.Path));
        }

        return Read(videos, names.LastOrDefault(), videos.ConvertAll(StemOf), folder.Path);
    }

    private static IEnumerable<Candidate<MovieName>> Read(List<FolderEntry> videos, string? folderName, List<string> stems, string home)
    {
        var (names, isOwnFolder) = MovieNames.Read(folderName, stems);
        return videos
            .Zip(names, (file, name) => name is null ? null : CandidateOf(file, name, home, isOwnFolder))
            .OfType<Candidate<MovieName>>();
    }

    private static Candidate<MovieName> CandidateOf(FolderEntry file, MovieName name, string folder, bool isOwnFolder)
    {
        var candidate = new Candidate<MovieName>(file, name.Title, name.Slot(), isOwnFolder ? folder : null, name)
        {
            Part = name.Part ?? 0,
        };

        // A title and a year name one movie nearly always. A title alone does not, so then its folder counts too.
        return name.Year is null
            ? candidate with { Variant = $"{name.Variant()} {folder}" }
            : candidate with { Edition = name.Variant() };
    }
}
