using Lada.Grains.Features.Git;
using Lada.Grains.Features.Git.Reading;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Web.Library.Playback;

namespace Lada.Web.Features.Git;

internal static class GitUrls
{
    public const string Home = "/git";
    public const string AddMany = "/admin/git";

    public static string Author(string author) => $"{Home}/{Uri.EscapeDataString(author)}";

    public static string Of(RepositoryPlace place) => $"{Author(place.Author)}/{Uri.EscapeDataString(place.Name)}";

    /// <param name="view">tree, blob, raw, log or commit.</param>
    public static string Of(RepositoryPlace place, string view, string revision, string path = "") =>
        $"{Of(place)}/{view}/{ArchivePath.Escape(path is "" ? revision : $"{revision}/{path}")}";

    public static string Clone(RepositoryPlace place, HttpContext http) => PlayLinks.For(http).Absolute($"{Of(place)}.git");
}

/// <summary>A path at a revision, which is what most of a repository's pages are about.</summary>
internal sealed record Spot(Repository Repository, Revision Revision, string Path)
{
    public RepositoryPlace Place => Repository.Place;

    public string Commit => Revision.Commit;

    public bool IsTag => Revision.Ref?.IsIn(GitRef.Tags) == true;

    public string Label => Revision.Address == Commit && Commit.Length > 8
        ? Commit[..8]
        : FileNames.Display(Revision.Ref?.ShortName ?? Revision.Address);

    public string Url(string view, string? path = null) => GitUrls.Of(Place, view, Revision.Address, path ?? Path);

    public string CommitUrl(string id) => GitUrls.Of(Place, "commit", id);
}
