using CliWrap;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Git.Reading;

internal enum ItemKind
{
    Folder,
    Submodule,
    File,
    Link,
}

internal sealed record TreeItem(string Name, ItemKind Kind, string Id, long Size);

/// <summary>Reads one repository. No question but a path's log walks its history, so the number of commits does not matter.</summary>
internal sealed class Repository(RepositoryPlace place, GitProgram git, RefView refs, CacheFolder cache)
{
    private static readonly SemaphoreSlim Clones = new(Math.Max(4, Environment.ProcessorCount));

    public RepositoryPlace Place => place;

    public RefView Refs => refs;

    /// <summary>Null if the commit has nothing at the path, or is none.</summary>
    public async Task<TreeItem?> FindAsync(string commit, string path)
    {
        if (!IsPossible(path))
        {
            return null;
        }

        // The question is one line.
        if (path.AsSpan().ContainsAny('\n', '\r'))
        {
            return await FindAsync(commit, ArchivePath.Parent(path)) is { Kind: ItemKind.Folder } folder
                ? (await ListAsync(folder.Id)).Find(item => item.Name == ArchivePath.Name(path))
                : null;
        }

        return (await git.AskAsync(["cat-file", "--batch-check"], $"{commit}:{path}\n")).TrimEnd().Split(' ')
            is [var id, ("tree" or "blob") and var type, var size] && Commit.IsId(id) && long.TryParse(size, out var bytes)
            ? new TreeItem(ArchivePath.Name(path), type == "tree" ? ItemKind.Folder : ItemKind.File, id, bytes)
            : null;
    }

    /// <summary>Folders first.</summary>
    public async Task<List<TreeItem>> ListAsync(string tree) =>
    [
        .. (await git.AskAsync(["ls-tree", "-z", "--long", tree])).Split('\0', StringSplitOptions.RemoveEmptyEntries).Select(ItemOf)
            .OrderBy(item => item.Kind >= ItemKind.File).ThenBy(item => item.Name, StringComparer.OrdinalIgnoreCase),
    ];

    public async Task<byte[]> ReadAsync(TreeItem file, int most) => (await git.ReadAsync(["cat-file", "blob", file.Id], most)).Answer;

    public Task CopyAsync(TreeItem file, Stream to, CancellationToken cancel) =>
        git.RunAsync(["cat-file", "blob", file.Id], PipeSource.Null, PipeTarget.ToStream(to), cancel);

    /// <summary>Empty if there is no such commit. A file's goes on under the names that it has had before.</summary>
    public async Task<List<Commit>> LogAsync(string commit, string path = "", int skip = 0, int count = 1)
    {
        if (!IsPossible(path))
        {
            return [];
        }

        if (path is not "" && await FindAsync(commit, path) is { Kind: ItemKind.File })
        {
            // With --follow, git's --skip also counts the commits of other files, and misses the renames among them.
            var followed = await ReadLogAsync(commit, path, "--follow", $"--max-count={skip + count}");

            // It also leaves merges out, so it finds nothing for a file that only a merge has touched.
            if (followed is not [])
            {
                return [.. followed.Skip(skip)];
            }
        }

        return await ReadLogAsync(commit, path, $"--skip={skip}", $"--max-count={count}");
    }

    public async Task<Diff> DiffAsync(Commit commit)
    {
        var (patch, isWhole) = await git.ReadAsync(DiffOf(commit), Diff.MostBytes);
        return Diff.Parse(patch, isWhole);
    }

    public Task CopyDiffAsync(Commit commit, Stream to, CancellationToken cancel) =>
        git.RunAsync(DiffOf(commit), PipeSource.Null, PipeTarget.ToStream(to), cancel);

    /// <summary>One exchange of git's protocol for clones and fetches.</summary>
    /// <param name="request">Null for the first, which lists the refs.</param>
    public async Task ServeAsync(Stream? request, Stream answer, string? protocol, CancellationToken cancel)
    {
        var head = refs.Default is { } first && first.IsIn(GitRef.Branches) ? first.Name : null;
        var served = StandIn.With(place.Folder, cache, $"clone {place.Path}", refs.All, head);
        await Clones.WaitAsync(cancel);
        try
        {
            await served.RunAsync(
                ["upload-pack", "--stateless-rpc", "--strict", .. request is null ? (string[])["--advertise-refs"] : [], served.Folder],
                request is null ? PipeSource.Null : PipeSource.FromStream(request),
                PipeTarget.ToStream(answer),
                cancel,
                protocol);
        }
        finally
        {
            Clones.Release();
        }
    }

    private async Task<List<Commit>> ReadLogAsync(string commit, string path, params string[] options)
    {
        // An argument cannot hold a name that is not UTF-8, and the input no line break.
        string[] log = ["log", "-z", Commit.Format, .. options, "--ignore-missing", commit];
        return Commit.ParseAll(await (FileNames.HasEscapes(path)
            ? git.AskAsync([.. log, "--stdin"], $"--\n{path}\n")
            : git.AskAsync([.. log, "--", .. path is "" ? [] : (string[])[path]])));
    }

    private static bool IsPossible(string path) =>
        !path.Contains('\0', StringComparison.Ordinal) && !path.Split('/').Any(name => name is "." or "..");

    // A merge is shown as what it brought into its first parent.
    private static string[] DiffOf(Commit commit) =>
        ["diff-tree", "--patch", "--find-renames", "--root", "--no-commit-id", .. commit.Parents.Take(1), commit.Id];

    private static TreeItem ItemOf(string record)
    {
        var parts = record.Split('\t', 2);
        var fields = parts[0].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var kind = fields switch
        {
            [_, "tree", ..] => ItemKind.Folder,
            [_, "commit", ..] => ItemKind.Submodule,
            ["120000", ..] => ItemKind.Link,
            _ => ItemKind.File,
        };
        return new TreeItem(parts[1], kind, fields[2], long.TryParse(fields[3], out var size) ? size : 0);
    }
}
