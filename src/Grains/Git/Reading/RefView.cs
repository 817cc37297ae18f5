using Lada.Grains.Archive;

namespace Lada.Grains.Git.Reading;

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

    /// <summary>Parts "feature/x/src/a.c" into a branch, a tag or an id, and a path. Nothing else reaches git as a revision.</summary>
    public (string Name, string Id, string Path)? Split(string address)
    {
        var named = Branches.Concat(Tags).Where(one => ArchivePath.IsWithin(address, one.ShortName)).MaxBy(one => one.ShortName.Length);
        var name = named?.ShortName ?? address.Split('/')[0];
        var id = named?.Commit ?? (name is "" or "HEAD" ? Default?.Commit : Commit.IsId(name) ? name : null);
        return id is null ? null : (name is "" ? Default!.ShortName : name, id, address[name.Length..].Trim('/'));
    }
}
