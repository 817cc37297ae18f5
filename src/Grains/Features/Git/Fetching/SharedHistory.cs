using CliWrap;

namespace Lada.Grains.Features.Git.Fetching;

/// <summary>Tells two copies of one project from two projects that only have the same name.</summary>
internal static class SharedHistory
{
    // Two whole histories that share any commit share a first one. The newest ones matter where one of them is shallow.
    private static readonly string[] Samples = ["--max-parents=0", "--max-count=10000"];

    /// <summary>True if a commit is in both, perhaps with another message, author or parent.</summary>
    public static async Task<bool> ExistsAsync(GitProgram archived, GitProgram upstream, CancellationToken cancel)
    {
        var known = new HashSet<string>();
        foreach (var sample in Samples)
        {
            await ReadFingerprintsAsync(archived, [sample], fingerprint => known.Add(fingerprint), cancel);
        }

        // Commits without any file are alike in all repositories, so only their ids count.
        var emptyTree = (await archived.AskAsync(["hash-object", "-t", "tree", "--stdin"], input: "")).Trim();
        known.RemoveWhere(fingerprint => fingerprint.EndsWith(emptyTree, StringComparison.Ordinal));

        var isShared = false;
        await ReadFingerprintsAsync(upstream, [], fingerprint => isShared |= known.Contains(fingerprint), cancel);
        return isShared;
    }

    // Each commit gives two: its id, and its author's time with its files. Amending a message keeps the second.
    private static Task ReadFingerprintsAsync(
        GitProgram git, string[] limits, Action<string> take, CancellationToken cancel)
    {
        string[] log = ["log", "--all", "--format=%H%n%at %T", .. limits];
        return git.RunAsync(log, PipeSource.Null, PipeTarget.ToDelegate(take), cancel);
    }
}
