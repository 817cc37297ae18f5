using System.Text.RegularExpressions;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback.Discs;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Movies;

/// <summary>
/// Says which of one folder's files are movies, parts of movies, or extras.
/// A depth counts folders from the library's top.
/// </summary>
internal sealed partial class MovieFolder(ScannedFolder folder, NearbyFolders nearby)
{
    // A disc's clips are its movie's parts, and those of the next disc follow them.
    private const int PartsPerDisc = 1000;

    private readonly string[] names = Array.ConvertAll(folder.Below, ReleaseNames.Readable);

    public IEnumerable<Candidate<MovieReading>> Recognize()
    {
        var videos = folder.Files.FindAll(file => MediaTypes.IsVideo(file.Name) || Dvds.IsImage(file.Name));
        if (videos.Count == 0 || names.Any(Samples().IsMatch) || names.Skip(1).Any(Accessories().IsMatch))
        {
            return [];
        }

        if (BluRay.IsStreamFolder(names))
        {
            return ReadBluRay(videos);
        }

        return ReadDvd().Concat(ReadFiles(videos.FindAll(file => !Dvds.IsVob(file.Name))));
    }

    private static string StemOf(FolderEntry file) => ReleaseNames.Stem(file.Name);

    private static Candidate<MovieReading> CandidateOf(FolderEntry file, MovieName name, string home, bool isOwnFolder)
    {
        var candidate = new Candidate<MovieReading>(
            file, name.Title, name.Slot(), isOwnFolder ? home : null, MovieReading.Of(name))
        {
            Part = name.Part ?? 0,
        };

        // A title and a year name one movie nearly always. A title alone does not, so then its folder counts too.
        return name.Year is null
            ? candidate with { Variant = $"{name.Variant()} {home}" }
            : candidate with { Edition = name.Variant() };
    }

    private IEnumerable<Candidate<MovieReading>> ReadBluRay(List<FolderEntry> clips)
    {
        var disc = BluRay.Of(clips, BluRay.ReadPlaylists(nearby, folder.Path));
        var depth = names.Length - BluRay.StreamDepth;
        foreach (var (place, clip) in disc.Feature.Index())
        {
            var whole = ReadDisc(clip, depth);
            var part = whole.Part == 0 && disc.Feature.Count == 1
                ? (int?)null
                : (whole.Part * PartsPerDisc) + place + 1;
            yield return whole with { Part = part ?? 0, Reading = whole.Reading with { Part = part } };
        }

        var claim = ExtrasFolderAbove(depth) ?? new ExtraClaim(Extras.General, folder.PathAt(MovieDepth(depth)), IsSure: true);
        foreach (var clip in disc.Extras)
        {
            yield return ExtraOf(clip, $"Clip {StemOf(clip)}", claim);
        }
    }

    private IEnumerable<Candidate<MovieReading>> ReadDvd()
    {
        var titles = Dvds.TitlesIn(folder);
        if (titles.Count == 0)
        {
            return [];
        }

        var pieces = folder.Files.FindAll(file => DiscTitle.IsPiece(file.Name));
        var first = pieces.Find(file => file.Name == ArchivePath.Name(titles[0].Pieces[0].Path));
        var isNested = Dvds.Folder.Equals(names.LastOrDefault(), StringComparison.OrdinalIgnoreCase);
        var disc = ReadDisc(first, isNested ? names.Length - 1 : names.Length);
        var others = pieces.FindAll(file => file != first);
        return [disc with { Reading = disc.Reading with { Titles = titles }, Parts = others }];
    }

    /// <summary>For a file that stands for its whole folder, and is named by that.</summary>
    private Candidate<MovieReading> ReadDisc(FolderEntry file, int depth)
    {
        if (ExtrasFolderAbove(depth) is { IsSure: true } claim)
        {
            return ExtraOf(file, names[depth - 1], claim);
        }

        var movieDepth = MovieDepth(depth);
        var title = movieDepth == 0 ? nearby.NamesOfLibrary(folder.Path).FirstOrDefault("Disc") : names[movieDepth - 1];
        var stem = movieDepth == depth ? title : $"{title} {names[depth - 1]}";
        var name = MovieNames.Read(title, [stem]).Names[0];
        return name is null
            ? ExtraOf(file, stem, new ExtraClaim(Extras.General, folder.PathAt(Math.Max(0, movieDepth - 1)), IsSure: true))
            : CandidateOf(file, name, folder.PathAt(movieDepth), isOwnFolder: true);
    }

    private IEnumerable<Candidate<MovieReading>> ReadFiles(List<FolderEntry> files)
    {
        var videos = files.FindAll(file => !MovieNames.IsSample(StemOf(file), names.LastOrDefault()));
        var above = ExtrasFolderAbove(names.Length);
        if (above is { IsSure: true })
        {
            return videos.Select(file => ExtraOf(file, StemOf(file), above));
        }

        // A folder for each part: "Film (1999)/CD1/a.avi".
        if (videos is [var only] && MovieDepth(names.Length) < names.Length)
        {
            return [ReadDisc(only, names.Length)];
        }

        var folderName = above is null ? names.LastOrDefault() : null;
        var named = MovieFiles.Sort(folderName, videos.ConvertAll(file => (file, StemOf(file))));
        var (movieNames, isOwnFolder) = MovieNames.Read(folderName, named.Movies.ConvertAll(movie => movie.Stem));
        var movies = named.Movies
            .Zip(movieNames, (movie, name) => CandidateOf(movie.File, name!, folder.Path, isOwnFolder))
            .Select(movie => movie with { Reading = movie.Reading with { Extra = above } });
        return movies.Concat(named.Extras.Select(extra =>
            ExtraOf(extra.File, extra.Stem, new ExtraClaim(extra.Kind, folder.Path, IsSure: true))));
    }

    private Candidate<MovieReading> ExtraOf(FolderEntry file, string stem, ExtraClaim claim)
    {
        var reading = new MovieReading(Extras.TitleOf(stem), Year: null) { Extra = claim };
        return new Candidate<MovieReading>(file, reading.Title, Extras.SlotOf(stem), Home: null, reading)
        {
            Variant = folder.Path,
        };
    }

    // At the library's top such a word is a category, or a film's title.
    private ExtraClaim? ExtrasFolderAbove(int depth)
    {
        var marks = names[..depth].Select((name, place) => place == 0 ? null : Extras.OfFolder(name)).ToList();
        var outermost = marks.FindIndex(mark => mark is { IsSure: true });
        if (outermost >= 0)
        {
            return new ExtraClaim(marks.FindLast(mark => mark is not null)!.Kind, folder.PathAt(outermost), IsSure: true);
        }

        return marks.LastOrDefault() is { } unsure
            ? new ExtraClaim(unsure.Kind, folder.PathAt(depth - 1), IsSure: false)
            : null;
    }

    private int MovieDepth(int depth) => depth >= 2 && ReleaseNames.IsDiscNumber(names[depth - 1]) ? depth - 1 : depth;

    [GeneratedRegex(@"^samples?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Samples();

    [GeneratedRegex(@"^(backdrops|subs|proof)\z", RegexOptions.IgnoreCase)]
    private static partial Regex Accessories();
}
