using Lada.Grains.Features.Series;
using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Platform.Text;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Features.Series;

/// <summary>Where series or courses are, and what their pages call things.</summary>
/// <param name="Name">That of its library.</param>
internal sealed record SeriesShelf(string Name, string Home, string Title, string Plural, string EpisodeNoun)
{
    public static readonly SeriesShelf Series = new(SeriesScanner.Shelf, "/videos", "Series", "series", "episode");
    public static readonly SeriesShelf Courses = new(SeriesTitle.Courses, "/lectures", "Lectures", "courses", "recording");

    public static SeriesShelf Of(SeriesTitle series) => series.IsCourse() ? Courses : Series;

    public string EpisodesHeading => this == Courses ? "Recordings" : "Episodes";

    public RazorSlice RowOf(List<SeriesCard> series) =>
        Shelf.Of(Title, Home, $"All {Plural}", new Features_Series_SeriesGrid { Model = series });

    public string Count(int count) => this == Courses ? Prose.Count(count, "course") : $"{count:N0} {Plural}";
}
