using System.Globalization;
using Lada.Grains.Library.Metadata;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Library.Metadata;

/// <summary>What the pages of movies and of series have in common.</summary>
internal static class WorkPages
{
    public const string Stylesheet = "works.css";

    public static WorkFilter WorkFilter(this HttpRequest request) => new FilterParameters
    {
        Genre = request.Text("genre"),
        Year = request.Text("year"),
        Collection = request.Text("collection"),
        Person = request.Text("person"),
    }.ToFilter();

    public static Page WithWorkStyles(this Page page) => page with { Styles = [.. page.Styles, Stylesheet] };

    /// <summary>The address of a list that has just this one filter.</summary>
    public static string Filtered(string list, string parameter, string? value) =>
        list + Query.QueryOf((parameter, value));

    public static RazorSlice NothingMatches(string list)
    {
        var notice = new Notice("filter", "Nothing matches", "No title has all that is asked for.");
        return (notice with { Action = (list, "Show all"), IsWholePage = false }).ToSlice();
    }

    /// <summary>"7.5" or "86%".</summary>
    public static string Score(this Rating rating) => rating.Max switch
    {
        100 => FormattableString.Invariant($"{rating.Value:0}%"),
        10 => FormattableString.Invariant($"{rating.Value:0.0}"),
        _ => FormattableString.Invariant($"{rating.Value:0.#}/{rating.Max:0.#}"),
    };

    public static string? SourceName(this Rating rating) => rating.Source switch
    {
        "" => null,
        Providers.Imdb => "IMDb",
        Providers.Tmdb => "TMDB",
        Providers.Tvdb => "TVDB",
        "tomatometerallcritics" or "tomatometercritics" => "Rotten Tomatoes",
        "tomatometerallaudience" or "tomatometeraudience" => "Audience",
        var other => char.ToUpperInvariant(other[0]) + other[1..],
    };

    public static string? Day(this WorkMetadata work) =>
        work.Date?.ToString("d MMM yyyy", CultureInfo.InvariantCulture);
}
