using Lada.Grains.Features.Movies;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Roots;

namespace Lada.Web.Features.Movies;

internal static class MovieUrls
{
    public const string Home = "/movies";
    public const string Tags = "/movies/tags";

    public static string Page(Movie movie) => $"/movies/movie/{movie.Id}";

    public static string FullTitle(this Movie movie) => movie.Year is null ? movie.Title : $"{movie.Title} ({movie.Year})";

    public static List<PlayItem> FilesOf(Movie movie) =>
    [
        .. movie.Parts.Where(part => !part.Missing).Select(part =>
            new PlayItem(DataUrls.File(part.Path), movie.FullTitle(), part.Duration) { Subtitles = part.Contents.Subtitles }),
    ];

    public static Playable Play(Movie movie) => new(movie.FullTitle(), Page(movie))
    {
        Item = movie.Id,
        Position = movie.State.Position,
        Page = Page(movie),
        File = movie.Parts is [var only] ? DataUrls.File(only.Path) : null,
        Subtitles = movie.Parts is [var whole] ? whole.Contents.Subtitles.Select(subtitle => DataUrls.File(subtitle.Path)) : [],
    };
}
