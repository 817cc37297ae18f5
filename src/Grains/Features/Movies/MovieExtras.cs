using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using static Lada.Grains.Library.Items.ReleaseNames;

namespace Lada.Grains.Features.Movies;

/// <summary>
/// Finds the movie that each extra comes with. An extra with no movie is listed as one, so that it is not lost.
/// </summary>
internal sealed class MovieExtras
{
    // More movies than this in one folder are a collection, and no box set with extras in common.
    private const int LargestBoxSet = 10;

    private readonly Dictionary<string, ReadMovie> byId;
    private readonly ILookup<string, ReadMovie> byFolder;
    private readonly ILookup<string, ReadMovie> byOuterFolder;

    private MovieExtras(List<ReadMovie> items)
    {
        byId = items.Where(item => item.Reading.Extra is null && ChosenOwnerOf(item) is null).ToDictionary(item => item.Movie.Id);
        var placed = byId.Values
            .SelectMany(
                item => item.Movie.Files.Select(file => file.Home ?? ArchivePath.Parent(file.Path)).Distinct(),
                (item, folder) => (item, folder))
            .ToList();
        byFolder = placed.ToLookup(movie => movie.folder, movie => movie.item);
        byOuterFolder = placed.ToLookup(movie => ArchivePath.Parent(movie.folder), movie => movie.item);
    }

    public static List<ReadMovie> Assign(List<ReadMovie> items) => items.ConvertAll(new MovieExtras(items).Assign);

    private static string KeyOf(ReadMovie item) => Key(item.Reading.Title);

    private static string? ChosenOwnerOf(ReadMovie item) => item.Movie.Parts[0].Correction.ExtraOf;

    private ReadMovie Assign(ReadMovie item)
    {
        if (byId.GetValueOrDefault(ChosenOwnerOf(item) ?? "")?.Movie is { } chosen)
        {
            return item with { Movie = item.Movie with { Extra = new MovieExtra(Extras.General, [chosen.Id], chosen.Title) } };
        }

        if (item.Reading.Extra is not { } claim)
        {
            return item;
        }

        var owners = claim.IsSure ? FindOwners(item, claim.Folder) : FindMovieNamedAs(claim.Folder);
        if (owners.Count == 0)
        {
            var isLabelled = !claim.IsSure
                || claim.Kind == Extras.General
                || Key(item.Movie.Title).Contains(Key(claim.Kind), StringComparison.Ordinal);
            return isLabelled ? item : Retitled(item, $"{item.Movie.Title} – {claim.Kind}");
        }

        // "Dust (1952)-trailer" has no title of its own.
        var owner = owners[0];
        var isNameless = KeyOf(item) == KeyOf(owner)
            || KeyOf(item) == Key($"{owner.Reading.Title} {owner.Reading.Year}");
        var titled = isNameless && item.Reading.Nfo?.Title is null ? Retitled(item, claim.Kind) : item;
        var extra = new MovieExtra(claim.Kind, owners.ConvertAll(movie => movie.Movie.Id), owner.Movie.Title);
        return titled with { Movie = titled.Movie with { Extra = extra } };
    }

    private static ReadMovie Retitled(ReadMovie item, string title) => item.Movie.Parts[0].Correction.Title is not null
        ? item
        : item with { Movie = item.Movie with { Title = title, Metadata = item.Movie.Metadata with { Title = title } } };

    private List<ReadMovie> FindOwners(ReadMovie extra, string folder)
    {
        var nearby = (byFolder.Contains(folder) ? byFolder[folder] : byOuterFolder[folder]).ToList();
        var named = nearby
            .Where(movie => BeginsWith(KeyOf(movie)))
            .MaxBy(movie => (KeyOf(movie).Length, BeginsWith(KeyOf(movie) + movie.Reading.Year)));
        if (named is not null)
        {
            return [named];
        }

        // Among loose movies, a trailer that names none of them is for another.
        var liesBeside = ArchivePath.Parent(extra.Movie.Parts[0].Path) == folder;
        var mayShare = liesBeside
            ? nearby.TrueForAll(movie => movie.Movie.Files.Exists(file => file.Home == folder))
            : nearby.Count <= LargestBoxSet;
        return mayShare ? nearby : [];

        bool BeginsWith(string key) => KeyOf(extra).StartsWith(key, StringComparison.Ordinal);
    }

    private List<ReadMovie> FindMovieNamedAs(string folder)
    {
        var title = Key(TitleAndYear(Readable(ArchivePath.Name(folder))).Title ?? "");
        return [.. byFolder[folder].Where(movie => KeyOf(movie) == title)];
    }
}
