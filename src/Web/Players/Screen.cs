using Lada.Grains.Playback;

namespace Lada.Web.Players;

/// <summary>The browser's own player. Its page needs player.js for the rate, the skips and what follows.</summary>
internal sealed record Screen(string Source, string? Poster, IReadOnlyList<Subtitle> Subtitles, PlayOptions Options)
{
    public const string Script = "player.js";

    public IReadOnlyList<Stretch> Skips { get; init; } = [];

    /// <summary>The page that plays on when this ends.</summary>
    public string? NextPage { get; init; }

    public Players_Screen ToSlice() => new() { Model = this };
}
