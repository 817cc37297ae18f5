using System.Text;
using CliWrap;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Processes;

namespace Lada.Grains.Features.Git.Fetching;

/// <summary>A repository. A new one is kept bare. Of a checkout that was there before, only what `git fetch` would is changed.</summary>
internal sealed class GitSource(
    ArchiveFiles archive, ArchiveWriter writer, WorkFolders folders, Gate gate, CacheFolder cache, IGrainFactory grains, TimeProvider time)
    : ISourceKind
{
    public const string Kind = "git";

    // Marks a repository that Lada has made, and so may tidy.
    private const string OwnName = "lada-made";

    public string Name => Kind;

    public string Label => "Git repository";

    public IReadOnlyList<Rule> Rules => [];

    public bool TakesDirectory => true;

    public JobCategory CheckCategory => JobCategory.Transfer;

    public Uri ReadAddress(string? typed) => GitAddress.Parse(typed);

    public bool IsSameSource(Uri one, Uri other) => GitAddress.IsSame(one, other);

    public string ReadDirectory(string path) =>
        (ArchivePath.IsWithin(path, Repositories.Root) ? path : $"{Repositories.Root}/{path}") is var folder && folder.Count('/') is 2 or 3
            ? folder
            : throw new FormatException("directory must be AUTHOR/NAME.");

    public async Task<Outcome> CheckAsync(Attempt attempt, Check check)
    {
        var url = new Uri(attempt.Settings!.Url);
        var path = FolderOf(attempt.Settings);
        if (check is { Memory: not null, IsFull: false })
        {
            writer.RequireFilled(Repositories.Root);
        }

        attempt.FetchContext = attempt.FetchContext with { Home = url.WithPort(Upstream.DaemonPort) };
        attempt.Progress = default;
        var work = await folders.ClaimAsync(attempt, Repositories.Root, path);
        var (there, title) = (await FindAsync(path, check.Source), path[(Repositories.Root.Length + 1)..]);
        there?.RequireWithin(archive.Layout);
        attempt.Retitle(title);
        attempt.WatchRoomIn(there?.Common ?? work.Path);
        var upstream = new Upstream(gate, attempt, url);
        var (offered, head) = await upstream.ListAsync();
        if (offered.Count == 0)
        {
            throw new FetchException(FailureKind.Permanent, "The upstream has no branch or tag, so nothing was changed.");
        }

        work.Empty();
        if (there is not null && !IsKnownUpstream(there, url, check)
            && !await SharesHistoryAsync(attempt, upstream, there, offered, work))
        {
            throw new FetchException(
                FailureKind.Permanent,
                $"{path} is there already, and is another repository: it has no commit in common with this one. "
                + "Nothing was changed. Give this source a directory. "
                + "If it is the same project after all, set its remote \"origin\" to this address.");
        }

        var repository = there ?? await CreateAsync(work["repository"], url, offered);
        var summary = await UpdateAsync(attempt, upstream, repository, offered);
        if (!repository.Mark.SequenceEqual(new[] { check.Source, head }.OfType<string>()))
        {
            WholeFile.Write(Path.Join(repository.Common, GitFolder.MarkName), Encoding.UTF8.GetBytes($"{check.Source}\n{head}\n"));
        }

        if (summary is not null && File.Exists(Path.Join(repository.Common, OwnName)))
        {
            await TidyAsync(attempt, repository, head);
        }

        if (there is null && Path.Join(await writer.OpenFolderAsync(ArchivePath.Parent(path)), ArchivePath.Name(path)) is var target
            && !ArchiveWriter.TryRename(repository.Common, target))
        {
            throw new FetchException(
                FailureKind.Permanent, $"{target} is on another disk than {Repositories.Root}. Clone it there by hand first.");
        }

        var notes = new SourceNotes(title, path);
        return new Outcome(summary is null ? OutcomeKind.Nothing : OutcomeKind.Fetched, summary ?? "Up to date") { Notes = notes };
    }

    private static string FolderOf(SourceSettings settings) => settings.Directory ?? GitAddress.FolderOf(new Uri(settings.Url));

    // Such an upstream may rewrite its whole history. A source has no memory when its address has been changed.
    private static bool IsKnownUpstream(GitFolder repository, Uri url, Check check)
    {
        var hasSyncedBefore = repository.Mark.FirstOrDefault() == check.Source && check.Memory is not null;
        return hasSyncedBefore || repository.IsCloneOf(url);
    }

    private async Task<bool> SharesHistoryAsync(
        Attempt attempt, Upstream upstream, GitFolder repository, Dictionary<string, string> offered, WorkFolder work)
    {
        var archived = StandIn.For(repository, cache);
        var refs = await archived.ListRefsAsync();

        // An empty repository has nothing to lose, and a branch or tag that both have saves the download.
        if (refs is [] || refs.Select(one => one.Id).Intersect(offered.Values).Any())
        {
            return true;
        }

        // The upstream is fetched into a trial repository, so that a refusal leaves not even an object behind.
        var trial = await CreateAsync(work["trial"], new Uri(attempt.Settings!.Url), offered);
        var fetched = StandIn.Fresh(trial, cache, []);
        try
        {
            await upstream.FetchAsync(fetched);
            attempt.Step = "Comparing the histories";
            return await SharedHistory.ExistsAsync(archived, fetched, attempt.Cancel);
        }
        catch (ProgramFailedException failure)
        {
            throw new FetchException(FailureKind.Unexplained, failure.Message);
        }
        finally
        {
            Directory.Delete(fetched.Folder, recursive: true);
            work.Empty();
        }
    }

    private static async Task<GitFolder> CreateAsync(string folder, Uri url, Dictionary<string, string> offered)
    {
        var isSha256 = offered.Values.First().Length == 64;
        var git = new GitProgram(folder);
        await git.AskAsync(["init", "--bare", "--template=", $"--object-format={(isSha256 ? "sha256" : "sha1")}"]);
        await git.AskAsync(["config", "remote.origin.url", Secrets.WithoutLogin(url.AbsoluteUri)]);
        await git.AskAsync(["config", "gc.pruneExpire", "never"]);
        WholeFile.Write(Path.Join(folder, OwnName), []);
        return new GitFolder(folder, folder, IsBare: true);
    }

    private async Task<GitFolder?> FindAsync(string path, string source)
    {
        foreach (var folder in new[] { path, $"{path}.git" }.Select(archive.Locate).OfType<ArchiveEntry>())
        {
            if (GitFolder.Find(folder.RealPath, Disk.RealPath(folder.Root.Folder)!) is { } found)
            {
                return found.Mark is [var other, ..] && other != source && await grains.Get<ISourceListGrain>().GetAsync(other) is { } rival
                    && FolderOf(rival.Source.Settings) == path
                    ? throw new FetchException(
                        FailureKind.Permanent, $"The source {other} keeps {path} already. Give this one a directory.")
                    : found;
            }

            if (!folder.Status.IsFolder || Disk.List(folder.RealPath) is not [])
            {
                throw new FetchException(
                    FailureKind.Permanent, $"{path} is there already, and is no repository. Give this source a directory.");
            }
        }

        return null;
    }

    private async Task<string?> UpdateAsync(Attempt attempt, Upstream upstream, GitFolder repository, Dictionary<string, string> offered)
    {
        var (git, branches) = (StandIn.For(repository, cache), repository.IsBare ? GitRef.Branches : GitRef.Remote);
        var before = await git.ListRefsAsync();
        var seen = before.ConvertAll(one =>
            one.IsIn(branches) ? one.Moved(branches, GitRef.Branches) : one.IsIn(GitRef.Tags) ? one : one.Moved("refs/", "refs/other/"));
        if (!offered.Except(seen.Select(one => KeyValuePair.Create(one.Name, one.Id))).Any())
        {
            return null;
        }

        // The objects go straight in. The refs go to a copy, so that none is overwritten before it has been looked at.
        RemoveLeftovers(repository);
        var copy = StandIn.Fresh(repository, cache, seen);
        try
        {
            await upstream.FetchAsync(copy);
            var fetched = (await copy.ListRefsAsync()).Where(one => one.IsIn(GitRef.Branches) || one.IsIn(GitRef.Tags))
                .Select(one => one.IsIn(GitRef.Tags) ? one : one.Moved(GitRef.Branches, branches));
            attempt.Step = "Moving the branches";
            return await RefUpdate.ApplyAsync(git, before, [.. fetched], time.GetUtcNow())
                ?? throw new FetchException(
                    FailureKind.Unexplained, "The upstream has something new, and git has not taken it; see the log.");
        }
        catch (ProgramFailedException failure)
        {
            throw new FetchException(FailureKind.Unexplained, failure.Message);
        }
        finally
        {
            Directory.Delete(copy.Folder, recursive: true);
        }
    }

    // Of a git that was killed. Only this attempt writes here, as it holds the work folder.
    private static void RemoveLeftovers(GitFolder repository)
    {
        if (File.Exists(Path.Join(repository.Common, OwnName)))
        {
            string[] patterns = ["*.lock", "packed-refs.new", "tmp_pack_*", "tmp_idx_*", "pack-*.keep"];
            var files = patterns.SelectMany(pattern => Directory.GetFiles(repository.Common, pattern, SearchOption.AllDirectories));
            files.Where(file => file.EndsWith(".lock", StringComparison.Ordinal) || !file.Contains("/refs/", StringComparison.Ordinal))
                .ToList().ForEach(File.Delete);
        }
    }

    // A geometric repack joins small packs, and drops no object.
    private async Task TidyAsync(Attempt attempt, GitFolder repository, string? head)
    {
        var git = StandIn.For(repository, cache);
        attempt.Step = "Packing";
        if (head?.StartsWith(GitRef.Branches, StringComparison.Ordinal) == true)
        {
            WholeFile.Write(Path.Join(repository.Common, "HEAD"), Encoding.UTF8.GetBytes($"ref: {head}\n"));
        }

        foreach (var command in (string[][])[["pack-refs", "--all"], ["repack", "-d", "-q", "-n", "--geometric=2"]])
        {
            await TetheredProgram.Wrap(GitProgram.Program, command, git.Variables()).WithWorkingDirectory("/")
                .WithStandardErrorPipe(PipeTarget.ToDelegate(attempt.Log)).ExecuteAsync(attempt.Cancel);
        }
    }
}
