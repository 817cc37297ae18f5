using Lada.Grains.Library.Libraries;
using RazorSlices;

namespace Lada.Web.Platform.Pages;

/// <summary>A feature's place in the shell: its entry in the navigation, its routes and its share of the common pages.</summary>
internal abstract class Section(string title, string href, string icon)
{
    private static readonly Task<RazorSlice?> Nothing = Task.FromResult<RazorSlice?>(null);

    public string Title => title;

    public string Href => href;

    /// <summary>A symbol in icons.svg.</summary>
    public string Icon => icon;

    /// <summary>Null for one that every account has, because it shows only what the others do.</summary>
    public SectionPlace? Place { get; set; }

    public bool ShowsLibraries => Place is not null && LibraryKinds.All.Contains(Place.Id);

    /// <summary>
    /// True if its routes stay open to an account that lacks it. Those of libraries do: they then show nothing of their
    /// own, and some of them serve other sections too.
    /// </summary>
    public virtual bool GuardsOwnRoutes => ShowsLibraries;

    public virtual bool IsInNavigation => true;

    /// <summary>Its results fill a screen, and so come after the few of the others.</summary>
    public virtual bool HasManyHits => false;

    public abstract void Map(IEndpointRouteBuilder routes);

    public bool IsOpenTo(AccessLimits limits) => Place is null || limits.HasSection(Place.Id);

    /// <summary>
    /// The places in the archive at which it holds something, for the menu. Null leaves that to its libraries, and with
    /// none of those it is always shown.
    /// </summary>
    public virtual Task<List<string>?> ListFilledPathsAsync() => Task.FromResult<List<string>?>(null);

    /// <summary>Whether the navigation marks it for this page.</summary>
    public virtual bool Holds(PathString path) => path.StartsWithSegments(Href.TrimEnd('/'));

    /// <summary>What is under way, which comes before every section's shelves.</summary>
    public virtual Task<RazorSlice?> AtopStartPageAsync() => Nothing;

    public virtual Task<RazorSlice?> OnStartPageAsync() => Nothing;

    public virtual Task<SearchResults> SearchAsync(string query) => Task.FromResult(SearchResults.None);

    /// <summary>Draws what <see cref="SearchAsync"/> has found. It is called only if that is something.</summary>
    public virtual RazorSlice? ShowResults(string query, SearchResults results) => null;

    public virtual Task<RazorSlice?> OnAdminPageAsync() => Nothing;

    /// <summary>A player has begun a file under /data/, and waits for this to return.</summary>
    public virtual Task OnPlayedAsync(string path) => Task.CompletedTask;
}
