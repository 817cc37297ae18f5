using Lada.Grains.Features.Audiobooks;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Roots;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Audiobooks;

internal static class AudiobookUrls
{
    public const string Home = "/audiobooks";

    public static string Page(Audiobook book) => $"{Home}/{book.Id}";

    public static string Cover(Audiobook book) => $"{Page(book)}/cover.jpg?v={book.CoverStamp()}";

    public static string ByAuthor(string author) => Home + Query.QueryOf(("author", author));

    public static Playable Play(Audiobook book) => new(book.Title, PlayUrls.Page(book.Id))
    {
        Page = PlayUrls.Page(book.Id),
        Item = book.Id,
        Position = book.State.Position,
    };

    /// <summary>What another program plays.</summary>
    public static List<PlayItem> FilesOf(AudiobookView view)
    {
        var present = view.Files.FindAll(file => !file.Missing);
        return [.. present.Select((file, i) => new PlayItem(DataUrls.File(file.Path), TitleOf(i), file.Duration))];

        string TitleOf(int place) =>
            present.Count == 1 ? view.Book.Title : $"{view.Book.Title} · {place + 1} of {present.Count}";
    }

    public static QueueEntry SoundOf(Audiobook book) =>
        new(book.Id, DataUrls.File(book.First.Path), book.Title, book.Facts.Author ?? "", book.Title, Page(book), Cover(book))
        {
            IsSpoken = true,
        };
}
