using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Items;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Library.Playback;

/// <summary>The player in a page. It asks the API how to play its item.</summary>
/// <param name="Options">A start there beats the stored position.</param>
internal sealed record Screen(string Item, string Title, string? Poster, PlayOptions Options)
{
    public const string Stylesheet = "player.css";

    /// <summary>Its series or channel, for the lock screen.</summary>
    public string? Within { get; init; }

    /// <summary>Where the viewer has stopped.</summary>
    public double Position { get; init; }

    /// <summary>Null leaves the choice to the server.</summary>
    public string? Version { get; init; }

    /// <summary>The page that plays on when this ends.</summary>
    public (string Title, string Page)? Next { get; init; }

    /// <summary>False where the page has keys of its own, so that the player's work only while it has the focus.</summary>
    public bool TakesAllKeys { get; init; } = true;

    /// <summary>For the browser's own player, which stands in where there is no JavaScript.</summary>
    public List<ApiSubtitle> Subtitles { get; init; } = [];

    /// <summary>A page that has a player.</summary>
    public static Page PageWith(string title, RazorSlice body) =>
        new(title, body) { Script = "player.js", Styles = [Stylesheet], HasForms = true };

    /// <summary>"0:10–0:25, 9:00–end".</summary>
    public static string Describe(IEnumerable<TimeRange> skips) => string.Join(", ", skips.Select(skip =>
        $"{Timestamps.Format(skip.Start)}–{(skip.End == TimeRange.ToTheEnd ? "end" : Timestamps.Format(skip.End))}"));

    /// <summary>The second that the address asks for; null if it asks for none.</summary>
    public string? AskedStart(HttpRequest request) =>
        Options.Start is not null || PlayOptions.HasStart(request) ? PlayOptions.Number(Options.Start ?? 0) : null;

    /// <summary>For a browser with no JavaScript, which may know HLS itself.</summary>
    public string Fallback() =>
        $"{PlayUrls.Page(Item)}/master.m3u8{Query.QueryOf(("version", Version), ("t", PlayOptions.Number(Options.Start ?? Position)))}";

    public Library_Playback_Screen ToSlice() => new() { Model = this };
}
