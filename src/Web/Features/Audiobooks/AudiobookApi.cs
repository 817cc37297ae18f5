using System.ComponentModel;
using Lada.Grains.Features.Audiobooks;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Library.Items;
using Lada.Web.Library.UserState;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Audiobooks;

internal class ApiAudiobook(Audiobook book)
{
    public string Id => book.Id;

    [Description(ItemApi.ItemField)]
    public string Item => book.Id;

    public string Title => book.Title;

    public string? Author => book.Facts.Author;

    public string? Narrator => book.Facts.Narrator;

    public string? Series => book.Facts.Series;

    public string? NumberInSeries => book.Facts.NumberInSeries;

    public int? Year => book.Facts.Year;

    public string? Description => book.Facts.Description;

    [Description("In seconds, through all its files.")]
    public double Duration => book.Duration;

    [Description("Where the caller has stopped, in seconds from the book's start.")]
    public double Position => book.State.Position;

    public bool Watched => book.State.Watched;

    public bool Missing => book.First.Missing;

    public string Cover => AudiobookUrls.Cover(book);
}

internal sealed class ApiAudiobookInFull(AudiobookView view) : ApiAudiobook(view.Book)
{
    [Description("The paths below /data/ of its present files, in the order in which they play.")]
    public List<string> Files => [.. view.Files.Where(file => !file.Missing).Select(file => file.Path)];

    public List<Chapter> Chapters => view.Chapters;
}

internal static class AudiobookApi
{
    public static void MapAudiobookApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Audiobooks", Policies.Viewer);
        api.MapGet("/audiobooks", ListAsync).WithSummary("Lists the audiobooks, by author.");
        api.MapGet("/audiobooks/{id}", async (string id, IGrainFactory grains) =>
                new ApiAudiobookInFull(await AudiobooksSection.FindAsync(grains, id)))
            .WithSummary("Gives an audiobook with its files and chapters.")
            .ProducesProblem(StatusCodes.Status404NotFound);
    }

    private static async Task<ApiList<ApiAudiobook>> ListAsync(
        string? q, string? author, HttpRequest request, IGrainFactory grains, [AsParameters] ListRange range)
    {
        var query = new AudiobookQuery(Query.SearchText(q), Query.SearchText(author), OnlyUnheard: request.WantsUnwatched());
        var books = await grains.Get<IAudiobookListGrain>().ListAsync(query, range.ToWindow());
        return books.ToApi(book => new ApiAudiobook(book));
    }
}
