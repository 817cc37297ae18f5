using Lada.Grains.Library.Roots;

namespace Lada.Grains.Features.Git.Reading;

/// <summary>A commit as an address names it.</summary>
/// <param name="Address">A branch, a tag, "HEAD" or an id.</param>
/// <param name="Ref">Null unless it is a branch or a tag.</param>
internal sealed record Revision(string Address, string Commit, GitRef? Ref = null);

/// <summary>A repository's branches and tags as they are shown and cloned. A checkout's include those of its upstream.</summary>
internal sealed class RefView
{
    public RefView(GitFolder folder, List<GitRef> refs)
    {
        var (mark, head) = (folder.Mark, folder.Head);
        var local = refs.FindAll(one => one.IsIn(GitRef.Branches));
        var remote = refs.Where(one => one.IsIn(GitRef.Remote)).Select(one => one.Moved(GitRef.Remote, GitRef.Branches)).ToList();

        // Lada moves no branch of a checkout, so there the upstream's are the current ones.
        var (first, second, prefix) = mark is [] || folder.IsBare ? (local, remote, "origin/") : (remote, local, "local/");
        var taken = first.ToDictionary(one => one.Name, one => one.Id);
        Branches =
        [
            .. first.Concat(second.Where(one => taken.GetValueOrDefault(one.Name) != one.Id)
                    .Select(one => taken.ContainsKey(one.Name) ? one.Moved(GitRef.Branches, GitRef.Branches + prefix) : one))
                .DistinctBy(one => one.Name).OrderByDescending(one => one.Time),
        ];
        Tags = [.. refs.Where(one => one.IsIn(GitRef.Tags)).Reverse().OrderByDescending(one => one.Time)];
        Kept = [.. refs.Where(one => one.IsIn(GitRef.Kept)).Reverse()];
        All = [.. Branches, .. Tags, .. refs.Where(one => !one.IsIn(GitRef.Branches) && !one.IsIn(GitRef.Tags) && !one.IsIn("refs/remotes/")
            && one.Name != "refs/stash")];
        string?[] wanted = [mark.ElementAtOrDefault(1), head, "refs/heads/main", "refs/heads/master"];
        Default = wanted.Select(name => Branches.Find(one => one.Name == name)).Concat(Branches).Concat(Tags).OfType<GitRef>()
            .FirstOrDefault() ?? (Commit.IsId(head) ? new GitRef(head, head, head, DateTime.UnixEpoch) : null);
    }

    /// <summary>The newest first, as are the tags and the kept ones.</summary>
    public List<GitRef> Branches { get; }

    public List<GitRef> Tags { get; }

    public List<GitRef> Kept { get; }

    /// <summary>What a clone is offered.</summary>
    public List<GitRef> All { get; }

    /// <summary>Null if the repository is empty.</summary>
    public GitRef? Default { get; }

    private IEnumerable<GitRef> Named => Branches.Concat(Tags);

    private HashSet<string> BranchNames => field ??= [.. Branches.Select(one => one.ShortName)];

    // "v1" is one of them if there is a "v1/docs".
    private HashSet<string> NamePrefixes =>
        field ??= [.. Named.SelectMany(one => ArchivePath.Ancestors(one.ShortName))];

    /// <summary>Its short name, or its full one where the short one could lead to another branch or tag.</summary>
    public string AddressOf(GitRef one)
    {
        var name = one.ShortName;
        var isAmbiguous = NamePrefixes.Contains(name) || (one.IsIn(GitRef.Tags) && BranchNames.Contains(name));
        return isAmbiguous ? one.Name : name;
    }

    /// <summary>Parts "feature/x/src/a.c" into a branch, a tag or an id, and a path. Nothing else reaches git as a revision.</summary>
    public (Revision Revision, string Path)? Split(string address)
    {
        if (Named.FirstOrDefault(one => ArchivePath.IsWithin(address, one.Name)) is { } inFull)
        {
            return (RevisionOf(inFull), PathAfter(inFull.Name));
        }

        var candidates = Named.Where(one => ArchivePath.IsWithin(address, one.ShortName));
        if (candidates.MaxBy(one => one.ShortName.Length) is { } named)
        {
            return (RevisionOf(named), PathAfter(named.ShortName));
        }

        var first = address.Split('/')[0];
        var revision = first switch
        {
            "" when Default is not null => RevisionOf(Default),
            "HEAD" when Default is not null => new Revision(first, Default.Commit),
            _ when Commit.IsId(first) => new Revision(first, first),
            _ => null,
        };
        return revision is null ? null : (revision, PathAfter(first));

        string PathAfter(string name) => address[name.Length..].Trim('/');
    }

    private Revision RevisionOf(GitRef one) => new(AddressOf(one), one.Commit, one);
}
