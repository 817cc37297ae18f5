using System.Globalization;

namespace Lada.Grains.Features.Git;

/// <param name="Name">In full, as "refs/heads/main".</param>
/// <param name="Commit">What it leads to. For an annotated tag, that is not its id.</param>
internal sealed record GitRef(string Name, string Id, string Commit, DateTime Time)
{
    public const string Branches = "refs/heads/";
    public const string Tags = "refs/tags/";

    /// <summary>Where a checkout has its upstream's branches.</summary>
    public const string Remote = "refs/remotes/origin/";

    /// <summary>Followed by a time and the name that the upstream has given to something else.</summary>
    public const string Kept = "refs/kept/";

    public const string KeptTime = "yyyyMMdd-HHmmss-fff";

    public string ShortName => Name.Split('/', 3)[^1];

    public bool IsIn(string space) => Name.StartsWith(space, StringComparison.Ordinal);

    public GitRef Moved(string from, string to) => this with { Name = to + Name[from.Length..] };

    /// <summary>For a kept one: what it was called, and until when.</summary>
    public (string Name, DateTime? Until) Before() => ShortName.Split('/', 3) is [var time, _, var name]
        && DateTimeOffset.TryParseExact(time, KeptTime, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var until)
        ? (name, until.UtcDateTime)
        : (ShortName, null);
}
