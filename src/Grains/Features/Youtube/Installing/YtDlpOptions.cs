namespace Lada.Grains.Features.Youtube.Installing;

/// <param name="Program">The admin's own yt-dlp, as a name on PATH or a path. Null lets Lada install one.</param>
internal sealed record YtDlpOptions(string? Program)
{
    public const string Stable = "stable";
    public const string Nightly = "nightly";

    /// <summary>Where Lada's own versions are installed.</summary>
    public string Folder { get; init; } = "";

    /// <summary><see cref="Stable"/>, <see cref="Nightly"/>, or one version as <see cref="YtDlpVersions.Normalize"/> gives it.</summary>
    public string Wanted { get; init; } = Stable;

    /// <summary>False if Lada updates only when an admin asks.</summary>
    public bool UpdatesItself { get; init; } = true;

    public bool IsPinned => Wanted is not (Stable or Nightly);
}
