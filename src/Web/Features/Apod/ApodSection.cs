using Lada.Grains.Features.Apod;
using Lada.Grains.Features.Apod.Reading;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Artwork;
using Lada.Web.Library.Roots;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Features.Apod;

/// <param name="Year">Null for a search.</param>
/// <param name="Dates">Those that the search can mean; null unless it is written as a date.</param>
internal sealed record CalendarView(
    List<int> Years, int? Year, string? Search, List<TypedDate>? Dates, Paged<DayCard> Days, Paging Paging);

/// <param name="Picture">Its path in the archive, fetched or not. For a video, that of its poster.</param>
internal sealed record ApiDay(DateOnly Date, string Title, string Page, string? Picture, string? Video);

internal sealed class ApodSection(IGrainFactory grains, ArchiveFiles archive, TimeProvider time)
    : Section("APOD", Home, "planet")
{
    public const string Home = "/apod";
    public const string LongTitle = "Astronomy Picture of the Day";

    private const int HitsPerPage = 60;

    private static readonly Window OneRow = new(0, 12);

    private IApodGrain Apod => grains.Get<IApodGrain>();

    public static string UrlOf(DateOnly day) => $"{Home}/{day.PageName()}";

    public static string ThumbnailOf(DayCard card) => $"{Home}/thumbnail/{card.Date.Iso()}?v={card.Stamp}";

    public override void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(Home).RequireAuthorization(Policies.Viewer);
        group.MapMethods("", Verbs.Read, CalendarAsync);
        group.MapMethods("/thumbnail/{day}", Verbs.Read, (string day, HttpContext http) =>
            PictureAnswer.ServeAsync(http, ApodArtwork.Source, Days.Parse(day)?.Iso() ?? "day"));
        group.MapMethods("/{**path}", Verbs.Read, PageAsync);
        routes.MapApi("APOD", Policies.Viewer)
            .MapGet("/apod", async (string? q, [AsParameters] ListRange range) =>
                (await Apod.ListAsync(Query.SearchText(q), null, range.ToWindow()))
                .ToApi(card => new ApiDay(card.Date, card.Title, UrlOf(card.Date), card.Picture, card.Video)))
            .WithSummary("Lists the mirrored days of the Astronomy Picture of the Day, the latest first.");
    }

    public override async Task<List<string>?> ListFilledPathsAsync() => await Apod.ListYearsAsync() is [] ? [] : [Days.Root];

    public override async Task<RazorSlice?> OnStartPageAsync() => await Apod.ListAsync(null, null, OneRow) is { Total: > 0 } days
        ? Shelf.Of(LongTitle, Home, "Calendar", new Features_Apod_Cards { Model = days.Items })
        : null;

    public override async Task<SearchResults> SearchAsync(string query) => SearchResults.Of(
        (await Apod.ListAsync(query, null, OneRow)).Items, day => new SearchHit("picture", day.Title, UrlOf(day.Date), day));

    public override RazorSlice ShowResults(string query, SearchResults results) => Shelf.Of(
        LongTitle, Home + Query.QueryOf(("q", query)), "All that match", new Features_Apod_Cards { Model = results.Cards<DayCard>() });

    private async Task<IResult> CalendarAsync(int? year, HttpRequest request)
    {
        var (search, years) = (Query.SearchText(request.Text("q")), await Apod.ListYearsAsync());
        var today = Days.Today(time);
        var dates = search is null ? null : TypedDate.Read(search, today);
        if (dates is [{ Date: { } day }] && day >= Days.First && day <= today)
        {
            return Results.Redirect(UrlOf(day));
        }

        var window = search is null ? new Window(0, 366) : request.PageWindow(HitsPerPage);
        year = search is null ? year ?? years.FirstOrDefault() : null;
        if (year > 0 && !years.Contains(year.Value))
        {
            return Failure.NotFound("No day of this year has been mirrored.");
        }

        var days = await Apod.ListAsync(search, year, window);
        var view = new CalendarView(years, year, search, dates, days, Paging.Of(days.Total, window));
        return new Page(LongTitle, new Features_Apod_CalendarPage { Model = view }) { Styles = ["apod.css"] };
    }

    // The classic site's own addresses keep working.
    private async Task<IResult> PageAsync(string path, HttpContext http)
    {
        if (Days.OfPage(path) is { } day)
        {
            return await Apod.GetAsync(day) is { } view
                ? new Page(view.Day.Title, new Features_Apod_DayPage { Model = view }) { Styles = ["apod.css"] }
                : Absent(day);
        }

        return path switch
        {
            "astropix.html" when (await Apod.ListAsync(null, null, OneRow)).Items is [var latest, ..] =>
                Results.Redirect(UrlOf(latest.Date)),
            "astropix.html" or "archivepix.html" or "archivepixFull.html" or "index.html" => Results.Redirect(Home),
            _ when archive.Resolve($"{Days.Root}/{path}") is { Status.IsFile: true } file =>
                FileAnswer.OrRefusal(() => FilesSection.ServeFile(path, file, http.Response)),
            _ => Failure.NotFound("The mirror of APOD has no such page or file."),
        };
    }

    private static Page Absent(DateOnly day)
    {
        var notice = new Notice("planet", "Not mirrored", $"The archive has no page for {Formats.Day(day.ToDateTime(default))}.")
        {
            Action = ($"{PageLinks.Nasa}{day.PageName()}", "Look for it at NASA"),
        };
        return new Page(notice.Heading, notice.ToSlice()) { Status = StatusCodes.Status404NotFound };
    }
}
