using Lada.Grains.Library.Items;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Movies;

/// <summary>
/// The videos of one folder, sorted into movies and extras. Each stem is the name that the file is to be read by.
/// </summary>
internal sealed record MovieFiles(
    List<(FolderEntry File, string Stem)> Movies, List<(FolderEntry File, string Stem, string Kind)> Extras)
{
    // Like any name that says nothing, it leaves the title to the folder.
    private const string Nameless = "movie";

    /// <param name="folder">Its name; null if that says nothing about its files.</param>
    public static MovieFiles Sort(string? folder, List<(FolderEntry File, string Stem)> videos)
    {
        var sorted = new MovieFiles([], []);
        var stems = videos.Select(video => video.Stem).ToHashSet();
        var rips = new List<(FolderEntry File, RippedTitle Title)>();
        foreach (var (file, stem) in videos)
        {
            var rip = RippedTitle.Read(stem);
            if (MovieNames.KindOfExtra(stem, folder, stems) is { } kind)
            {
                sorted.Extras.Add((file, stem, kind));
            }
            else if (rip is not null && (rip.Disc ?? folder) is not null)
            {
                rips.Add((file, rip));
            }
            else
            {
                sorted.Movies.Add((file, stem));
            }
        }

        var hasNamedMovie = sorted.Movies.Count > 0;
        foreach (var disc in rips.GroupBy(rip => rip.Title.Disc))
        {
            // The largest title is the film, unless someone has picked the film out and renamed it.
            var isFilmRenamed = hasNamedMovie && (disc.Key is null || (sorted.Movies.Count == 1 && disc.All(IsSmall)));
            sorted.AddDisc([.. disc.OrderByDescending(rip => rip.File.Size)], isFilmRenamed);
        }

        return sorted;

        bool IsSmall((FolderEntry File, RippedTitle Title) rip) =>
            rip.File.Size * 2 < sorted.Movies[0].File.Size && folder is not null && MovieNames.NamesOneMovie(folder);
    }

    private void AddDisc(List<(FolderEntry File, RippedTitle Title)> largestFirst, bool isFilmRenamed)
    {
        var (film, title) = largestFirst[0];
        if (!isFilmRenamed)
        {
            var isUsable = title.Disc is not null && MovieNames.KindOfExtra(title.Disc, folder: null, []) is null;
            Movies.Add((film, isUsable ? title.Disc! : Nameless));
        }

        var others = largestFirst.Skip(isFilmRenamed ? 0 : 1);
        Extras.AddRange(others.Select(rip =>
            (rip.File, $"{rip.Title.Disc} {rip.Title.Label}".Trim(), Library.Items.Extras.General)));
    }
}
