namespace Lada.Web.Platform.Pages;

/// <summary>What an empty section or an error has to say: what happened, and what to do.</summary>
internal sealed record Notice(string Icon, string Heading, string Text)
{
    public (string Href, string Label)? Action { get; init; }

    /// <summary>False inside a page that has a heading of its own.</summary>
    public bool IsWholePage { get; init; } = true;

    public Platform_Pages_NoticeBox ToSlice() => new() { Model = this };
}
