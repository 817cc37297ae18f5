using Lada.Grains.Features.Movies;
using Lada.Grains.Library.Items;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Roots;

namespace Lada.Web.Features.Movies;

internal static class MovieUrls
{
    public const string Home = "/movies";
    public const string Tags = "/movies/tags";
    public const string Collections = "/movies/collections";

    public static string Page(Movie movie) => Page(movie.Id);

    public static string Page(string id) => $"/movies/movie/{id}";

    public static string FullTitle(this Movie movie) => movie.Year is null ? movie.Title : $"{movie.Title} ({movie.Year})";

    public static List<PlayItem> FilesOf(Movie movie) =>
    [
        .. movie.Parts.Where(part => !part.Missing).Select(part =>
            new PlayItem(
                FileOf(movie, part), movie.FullTitle(), part.Duration) { Subtitles = part.Contents.Subtitles }),
    ];

    public static Playable Play(Movie movie) => new(movie.FullTitle(), Page(movie))
    {
        Item = movie.Id,
        Position = movie.State.Position,
        Page = Page(movie),
        File = movie.Parts is [var only] ? FileOf(movie, only) : null,
        Subtitles = movie.Parts is [var whole] ? whole.Contents.Subtitles.Select(subtitle => DataUrls.File(subtitle.Path)) : [],
    };

    public static ItemCard CardOf(Movie movie)
    {
        var item = new Item(movie.Id, ItemKinds.Movie, Parent: "", movie.Title, movie.Duration(), movie.IsMissing())
        {
            State = movie.State,
        };
        return new ItemCard(item, movie.FullTitle(), Page(movie), movie.Parts[0].Still())
        {
            Within = movie.Extra is { } extra ? (extra.MovieTitle, Page(extra.Movies[0])) : null,
            Play = movie.IsMissing() ? null : Play(movie),
            Files = FilesOf(movie),
        };
    }

    private static string FileOf(Movie movie, MediaFile file) =>
        movie.Discs.GetValueOrDefault(file.Id) is [_, ..] ? $"{Page(movie)}/{file.Id}.vob" : DataUrls.File(file.Path);
}
