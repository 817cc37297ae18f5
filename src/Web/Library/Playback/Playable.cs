using Lada.Web.Platform.Http;

namespace Lada.Web.Library.Playback;

/// <summary>Something that a page offers to play, with its addresses for each way of playing.</summary>
/// <param name="Address">Answers with a playlist when ".m3u" or ".edl" is put after it.</param>
internal sealed record Playable(string Title, string Address)
{
    /// <summary>For the playlist's address.</summary>
    public (string Name, string? Value)[] Parameters { get; init; } = [];

    public PlayOptions Options { get; init; } = PlayOptions.None;

    /// <summary>Set where a player needs no playlist, but only this file.</summary>
    public string? File { get; init; }

    /// <summary>The page that plays it in the browser.</summary>
    public string? Page { get; init; }

    /// <summary>It plays several things, each under its own title.</summary>
    public bool IsList { get; init; }

    /// <summary>For the desktop handler, as VLC refuses subtitles that a playlist names.</summary>
    public IEnumerable<string> Subtitles { get; init; } = [];

    /// <summary>The item that it begins with. If set, its links resume, and mark the item as finished at its end.</summary>
    public string? Item { get; init; }

    /// <summary>The same for a list of items.</summary>
    public bool ResumesEach { get; init; }

    /// <summary>Where the viewer had stopped when the page was made.</summary>
    public double Position { get; init; }

    public (string Name, string? Value) ResumeParameter => (ResumingPlaylists.Parameter, Item is not null || ResumesEach ? "1" : null);

    public string Url(string extension, params ReadOnlySpan<(string Name, string? Value)> more) =>
        $"{Address}.{extension}{Query.QueryOf([.. Parameters, ResumeParameter, .. Options.Parameters(), .. more])}";
}
