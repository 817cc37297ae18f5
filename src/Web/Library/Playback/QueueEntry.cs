using System.Text.Json;

namespace Lada.Web.Library.Playback;

/// <summary>A track or a podcast's episode as the bar's queue holds it; see queue.js.</summary>
/// <param name="Url">Its file.</param>
/// <param name="Page">Where its title leads.</param>
internal sealed record QueueEntry(string Item, string Url, string Title, string Artist, string Album, string Page, string Cover)
{
    /// <summary>It is talk: it resumes where it was left, and has a speed. A track always plays whole.</summary>
    public bool IsSpoken { get; init; }

    /// <summary>The key under which this browser may have kept its position, before positions were kept for the account.</summary>
    public string? LocalKey { get; init; }

    /// <summary>
    /// Set for a cue sheet's track. The bar then plays its address, which gives that track alone as FLAC.
    /// </summary>
    public double? CutDuration { get; init; }

    public string ToJson() => JsonSerializer.Serialize(this, JsonSerializerOptions.Web);
}
