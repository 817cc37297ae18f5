using System.Globalization;
using Lada.Grains.Features.Wiki.Kiwix;
using Lada.Grains.Features.Wiki.Typing;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Wiki;

/// <param name="Books">Those in the chosen language.</param>
/// <param name="Book">Null leaves the choice to Lada.</param>
internal sealed record TypingChoice(List<string> Languages, string Language, List<Book> Books, Book? Book, Choice<int> Length);

/// <param name="Lack">Why there is no passage.</param>
internal sealed record TypingView(TypingChoice? Choice, Passage? Passage, Notice? Lack, List<TypingResult> Results);

/// <param name="Accuracy">From 0 to 1.</param>
internal sealed record ApiTypingResult(
    DateTimeOffset At, string Language, string Source, string Url, double WordsPerMinute, double Accuracy);

internal static class TypingRoutes
{
    public const string Home = "/typing";

    public static readonly Choice<int>[] Lengths = [new("short", "Short", 130), new("medium", "Medium", 300), new("long", "Long", 650)];

    private const int MostKeystrokes = 100_000;

    public static void MapTyping(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(Home).RequireAuthorization(Policies.Viewer);
        group.MapMethods("", Verbs.Read, ShowAsync);
        group.MapPost("/results", StoreAsync);
        routes.MapApi("Typing", Policies.Viewer)
            .MapGet("/typing/results", async (IGrainFactory grains, [AsParameters] ListRange range) =>
                range.ToWindow().Over(await HistoryOf(grains).ListAsync()).ToApi(result =>
                    new ApiTypingResult(result.At, result.Language, result.Source, result.Url, result.WordsPerMinute(), result.Accuracy())))
            .WithSummary("Lists the results of typing practice, the latest first.");
    }

    public static string Percent(double share) => string.Create(CultureInfo.InvariantCulture, $"{Math.Floor((share * 100) + 1e-9)}%");

    public static double Rounded(double speed) => Math.Round(speed, MidpointRounding.AwayFromZero);

    private static ITypingGrain HistoryOf(IGrainFactory grains) => grains.Get<ITypingGrain>(Profiles.Current);

    private static async Task<Page> ShowAsync(HttpRequest request, IGrainFactory grains, Librarian librarian, PassagePicker picker)
    {
        var (library, results) = (await librarian.RefreshAsync(), await HistoryOf(grains).ListAsync());
        var view = new TypingView(Choose(request, library, results.FirstOrDefault()?.Language), null, null, results);
        var body = new Features_Wiki_TypingPage { Model = await WithPassageAsync(view, library, picker) };
        return new Page("Typing", body) { Script = "typing.js", Styles = WikiSection.Styles, HasForms = true };
    }

    private static async Task<TypingView> WithPassageAsync(TypingView view, KiwixLibrary library, PassagePicker picker)
    {
        if (view.Choice is not { } choice)
        {
            const string Advice = "Passages come from Kiwix's library. Put a .zim file into wikis/, best one of Project Gutenberg.";
            return Lack("Nothing to type yet", library.Fault ?? Advice);
        }

        try
        {
            var books = choice.Book is { } book ? [book] : choice.Books;
            return await picker.PickAsync(library.Server!, books, choice.Language, choice.Length.Value) is { } passage
                ? view with { Passage = passage }
                : Lack("No passage found", "The pages that were drawn have no running text. Try again, or choose another source.");
        }
        catch (KiwixException failure)
        {
            return Lack("Kiwix does not answer", failure.Message);
        }

        TypingView Lack(string heading, string text) => view with { Lack = new Notice("keyboard", heading, text) { IsWholePage = false } };
    }

    private static TypingChoice? Choose(HttpRequest request, KiwixLibrary library, string? lastLanguage)
    {
        var length = Array.Find(Lengths, one => one.Key.Equals(request.Text("length") ?? "medium", StringComparison.OrdinalIgnoreCase))
            ?? throw new BadHttpRequestException($"length must be one of: {string.Join(", ", Lengths.Select(one => one.Key))}.");
        var book = request.Text("book") is { } name ? library.Find(name) : null;
        var languages = library.Books.OrderBy(one => one.Project != PassagePicker.Gutenberg).SelectMany(one => one.Languages).Distinct()
            .ToList();
        if (languages.Count == 0)
        {
            return null;
        }

        var language = request.Text("lang") is not { } asked
            ? Array.Find([book?.Languages.FirstOrDefault(), lastLanguage, "en", languages[0]], code => languages.Contains(code!))!
            : Languages.CodeOf(asked) is { } code && languages.Contains(code) ? code
            : throw new BadHttpRequestException($"lang must be a language of the library: {string.Join(", ", languages)}.");

        // The form still names the old book when only the language was changed.
        var books = library.Books.FindAll(one => one.Languages.Contains(language));
        return new TypingChoice([.. languages.Order(StringComparer.Ordinal)], language, books, books.Find(one => one == book), length);
    }

    private static async Task<IResult> StoreAsync(HttpRequest request, IGrainFactory grains, TimeProvider time)
    {
        var form = await request.FormAsync();
        var keystrokes = Number("keystrokes", 1, MostKeystrokes);
        var mistakes = Number("mistakes", 0, keystrokes);

        // A result may have waited in the browser for so many seconds.
        var age = form.Line("age") is null ? 0 : Number("age", 0, int.MaxValue);
        await HistoryOf(grains).AddAsync(new TypingResult(
            form.Line("id", 40) ?? Guid.NewGuid().ToString("N"),
            time.GetUtcNow().AddSeconds(-age),
            Languages.CodeOf(form.Line("lang")) ?? throw new BadHttpRequestException("lang must be the code of a language."),
            form.Line("source", 500) ?? "",
            form.Line("url", 4_000) is { } url && url.StartsWith($"{KiwixClient.Root}/", StringComparison.Ordinal) ? url : KiwixClient.Root,
            Number("correct", 0, keystrokes - mistakes),
            keystrokes,
            mistakes,

            // Nobody types a hundred keys a second, and one such result would stay the fastest for ever.
            Number("milliseconds", keystrokes * 10, int.MaxValue)));
        return new Features_Wiki_History { Model = await HistoryOf(grains).ListAsync() };

        int Number(string name, int least, int most) =>
            int.TryParse(form.Line(name), CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
                ? number
                : throw new BadHttpRequestException($"{name} must be a number from {least:N0} to {most:N0}.");
    }
}
