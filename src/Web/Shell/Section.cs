using RazorSlices;

namespace Lada.Web.Shell;

/// <summary>A feature's place in the shell: its entry in the navigation, its routes and its share of the common pages.</summary>
internal abstract class Section(string title, string href, string icon)
{
    private static readonly Task<RazorSlice?> Nothing = Task.FromResult<RazorSlice?>(null);

    public string Title => title;

    public string Href => href;

    /// <summary>A symbol in icons.svg.</summary>
    public string Icon => icon;

    public abstract void Map(IEndpointRouteBuilder routes);

    /// <summary>What is under way, which comes before every section's shelves.</summary>
    public virtual Task<RazorSlice?> AtopStartPageAsync() => Nothing;

    public virtual Task<RazorSlice?> OnStartPageAsync() => Nothing;

    public virtual Task<RazorSlice?> OnSearchPageAsync(string query) => Nothing;

    public virtual Task<RazorSlice?> OnAdminPageAsync() => Nothing;

    /// <summary>A player has begun a file under /data/, and waits for this to return.</summary>
    public virtual Task OnPlayedAsync(string path) => Task.CompletedTask;
}

internal static class Sections
{
    /// <summary>Asks all sections at once, and keeps the answers of those that have something to show.</summary>
    public static async Task<List<RazorSlice>> GatherAsync(
        this IEnumerable<Section> sections,
        Func<Section, Task<RazorSlice?>> ask) => [.. (await Task.WhenAll(sections.Select(ask))).OfType<RazorSlice>()];
}
