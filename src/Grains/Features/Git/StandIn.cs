using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Git;

/// <summary>
/// A git folder of Lada's own, in the cache, whose objects and refs are links to a repository's. Git is only ever run there.
/// So it sees none of that repository's settings, attributes or hooks, many of which name programs, and does not mind its owner.
/// </summary>
internal static class StandIn
{
    private const string Settings =
        """
        [core]
        repositoryformatversion = 1
        bare = true
        quotePath = false
        fsync = committed,reference
        bigFileThreshold = 32m
        [gc]
        auto = 0
        [maintenance]
        auto = false
        [fetch]
        unpackLimit = 1
        [pack]
        threads = 2
        windowMemory = 128m
        [uploadpack]
        allowFilter = true
        allowAnySHA1InWant = true
        [extensions]

        """;

    private static readonly string[] Objects = ["objects", "shallow"];
    private static readonly string[] Refs = ["refs", "packed-refs", "reftable"];
    private static readonly Lock Gate = new();

    public static IEnumerable<string> Linked => Objects.Concat(Refs);

    /// <summary>With the repository's own refs, to read or to change.</summary>
    public static GitProgram For(GitFolder repository, CacheFolder cache)
    {
        var hasRefs = Disk.Stat(Path.Join(repository.Common, "refs")) is not null;
        var folder = Make(repository, cache, $"own {hasRefs}", [.. Objects, .. hasRefs ? Refs : Refs[1..]], repository.Extensions);
        return new GitProgram(folder);
    }

    /// <summary>With the given refs in place of the repository's.</summary>
    /// <param name="purpose">Each has a folder of its own.</param>
    public static GitProgram With(GitFolder repository, CacheFolder cache, string purpose, IEnumerable<GitRef> refs, string? head = null)
    {
        var folder = Make(repository, cache, purpose, Objects, repository.Extensions.Where(line => line.StartsWith('o')));
        Write(Path.Join(folder, "packed-refs"), string.Concat(refs.Select(one => $"{one.Id} {one.Name}\n")));
        Write(Path.Join(folder, "HEAD"), $"ref: {head ?? "refs/heads/main"}\n");
        return new GitProgram(folder);
    }

    /// <summary>For a fetch, which writes refs of its own there.</summary>
    public static GitProgram Fresh(GitFolder repository, CacheFolder cache, IEnumerable<GitRef> refs)
    {
        var git = With(repository, cache, "fetch", refs);
        var loose = Path.Join(git.Folder, "refs");
        Directory.Delete(loose, recursive: true);
        Directory.CreateDirectory(loose);
        File.Delete(Path.Join(git.Folder, "packed-refs.lock"));
        File.Delete(Path.Join(git.Folder, "packed-refs.new"));
        return git;
    }

    private static string Make(GitFolder repository, CacheFolder cache, string purpose, string[] linked, IEnumerable<string> extensions)
    {
        var settings = Settings + string.Join('\n', [.. extensions, ""]);
        var folder = Path.Join(cache.Path, "git", Digest.Of($"{purpose} {repository.Common} {settings}"));
        lock (Gate)
        {
            Directory.CreateDirectory(linked.Contains("refs") ? folder : Path.Join(folder, "refs"));
            foreach (var name in linked.Where(name => !Path.Exists(Path.Join(folder, name))))
            {
                // Another silo may have been quicker, which is as good.
                _ = Libc.Link(FileNames.ToBytes(Path.Join(repository.Common, name)), FileNames.ToBytes(Path.Join(folder, name)));
            }

            Write(Path.Join(folder, "config"), settings);
            if (!File.Exists(Path.Join(folder, "HEAD")))
            {
                Write(Path.Join(folder, "HEAD"), "ref: refs/heads/main\n");
            }
        }

        return folder;
    }

    private static void Write(string path, string text)
    {
        var content = FileNames.ToStreamBytes(text);
        if (!File.Exists(path) || !content.SequenceEqual(File.ReadAllBytes(path)))
        {
            WholeFile.Write(path, content);
        }
    }
}
