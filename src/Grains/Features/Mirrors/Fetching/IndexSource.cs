using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Jobs.Transfers;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Mirrors.Fetching;

/// <summary>A folder of a web server that lists its files, or a pacman repository whose database does.</summary>
internal sealed class IndexSource(ArchiveWriter writer, WorkFolders folders, OutboundHttp http, HttpTransfer transfer)
    : MirrorSource(writer, folders)
{
    public const string Kind = "http-mirror";

    private const int LargestIndex = 32 << 20;
    private const int Deepest = 16;
    private const int MostEntries = 500_000;

    public override string Name => Kind;

    public override string Label => "Web mirror";

    protected override Uri Parse(string? typed) => WebAddresses.ParseTyped(typed);

    protected override async Task<UpstreamFiles?> FetchAsync(Attempt attempt, Check check, MirrorFolder mirror)
    {
        var (files, isWhole) = await ListAsync(attempt);
        var upstream = new UpstreamFiles([.. files.Keys], isWhole);
        mirror.RequirePlausible(upstream.Paths, check.IsFull);

        // First what can be resumed; then the stamps, so that they are no newer than the rest; the databases last.
        var isUnderWay = HttpTransfer.IsUnderWayIn(attempt.Folder!);
        var doubtful = files
            .Where(file => check.IsFull || !PacmanDatabase.IsPackage(file.Key) || !IsUnchanged(mirror, file.Key, file.Value))
            .OrderBy(file => !(isUnderWay && attempt.Folder!.IsFor(file.Value.Url.AbsoluteUri)))
            .ThenBy(file => (!MirrorFolder.Stamps.Contains(file.Key), PacmanDatabase.RepositoryOf(file.Key) is not null))
            .ToList();
        attempt.Progress = default;
        try
        {
            foreach (var (index, (path, entry)) in doubtful.Index())
            {
                // No index gives exact sizes, so the rest is taken to be like what has come.
                attempt.OtherFiles = (attempt.Progress.Done, attempt.Progress.Done / Math.Max(1, index) * (doubtful.Count - index - 1));
                attempt.Step = $"Looking at file {index + 1:N0} of {doubtful.Count:N0}";
                if (!await TryFetchFileAsync(attempt, mirror, path, entry) && entry.IsOptional)
                {
                    upstream.Paths.Remove(path);
                }
            }
        }
        finally
        {
            mirror.Save();
        }

        (var bytes, attempt.OtherFiles) = (attempt.Progress.Done, default);
        attempt.Progress = (bytes, bytes);
        return upstream;
    }

    // A package is not rebuilt under its name within the minute that an index shows.
    private static bool IsUnchanged(MirrorFolder mirror, string path, IndexEntry entry) =>
        entry.Row is not null && Examine(mirror, path).Record?.Row == entry.Row;

    /// <returns>The newest copy that is here, and what is known of it unless it has been touched since.</returns>
    private static (FileStatus? File, FetchedFile? Record) Examine(MirrorFolder mirror, string path) =>
        (Disk.Stat(mirror.Staged(path)) ?? Disk.Stat(mirror.Live(path))) is { IsFile: true } file
            ? (file, mirror.Known.GetValueOrDefault(path) is { } known && (known.Size, known.Seconds) == (file.Size, file.ModifiedSeconds)
                ? known
                : null)
            : (null, null);

    private async Task<(Dictionary<string, IndexEntry> Files, bool IsWhole)> ListAsync(Attempt attempt)
    {
        var isDatabase = !attempt.Settings!.Url.EndsWith('/');
        if (isDatabase)
        {
            var named = await TryListDatabaseAsync(attempt);
            return (named ?? throw new FetchException(FailureKind.Permanent, "There is no database with packages at this address."), true);
        }

        try
        {
            var indexed = await ListIndexAsync(attempt);
            return indexed.Files.Count > 0 ? indexed : (await ListBehindPageAsync(attempt), indexed.IsWhole);
        }
        catch (FetchException lackOfIndex) when (lackOfIndex.Status is 400 or 403 or 404)
        {
            var advice = $"{lackOfIndex.Message} For a repository with no index, give the address of its .db file.";
            return (await TryListDatabaseAsync(attempt) ?? throw new FetchException(lackOfIndex.Kind, advice), true);
        }
    }

    // A home page can stand in the place of an index. It can also be that of a mirror which is down, where any guess fails.
    private async Task<Dictionary<string, IndexEntry>> ListBehindPageAsync(Attempt attempt)
    {
        try
        {
            return await TryListDatabaseAsync(attempt) ?? [];
        }
        catch (FetchException failure) when (failure.Status is not null)
        {
            return [];
        }
    }

    private async Task<Dictionary<string, IndexEntry>?> TryListDatabaseAsync(Attempt attempt)
    {
        attempt.Step = "Reading the database";
        var entries = await DatabaseListing.TryReadAsync(http, attempt);
        return entries?.Where(entry => !IsExcluded(attempt, entry.Name)).ToDictionary(entry => entry.Name);
    }

    private async Task<(Dictionary<string, IndexEntry> Files, bool IsWhole)> ListIndexAsync(Attempt attempt)
    {
        var (files, isWhole, count) = (new Dictionary<string, IndexEntry>(), true, 0);
        var waiting = new Stack<(string Path, Uri Url)>([("", new Uri(attempt.Settings!.Url))]);
        while (waiting.TryPop(out var folder))
        {
            attempt.Step = $"Listing /{folder.Path}";
            using var answer = await http.SendAsync(folder.Url, attempt.FetchContext, null, attempt.Cancel);
            if (folder.Path != "" && (int)answer.StatusCode is 401 or 403 or 404 or 410)
            {
                attempt.Log($"{folder.Path}/ cannot be listed: {(int)answer.StatusCode}.");
                isWhole = false;
                continue;
            }

            var page = await http.ReadAsync(answer, LargestIndex, attempt.MeterAsync, attempt.Cancel);
            var entries = DirectoryIndex.Read(page, new Uri(answer.RequestMessage!.RequestUri!, "./"));
            foreach (var entry in entries.Where(entry => !IsExcluded(attempt, entry.Name)))
            {
                var path = ArchivePath.Join(folder.Path, entry.Name);
                if (++count > MostEntries || path.Count('/') > Deepest)
                {
                    throw new FetchException(
                        FailureKind.Permanent,
                        $"The index has over {MostEntries:N0} entries or {Deepest} levels, at {path}. Leave out a folder that loops.");
                }

                if (entry.IsFolder)
                {
                    waiting.Push((path, entry.Url));
                }
                else
                {
                    files[path] = entry;
                }
            }
        }

        return (files, isWhole);
    }

    /// <returns>False if the upstream does not give the file.</returns>
    private async Task<bool> TryFetchFileAsync(Attempt attempt, MirrorFolder mirror, string path, IndexEntry entry)
    {
        var (work, (file, record)) = (attempt.Folder!, Examine(mirror, path));
        var have = file is { } status ? new Edition(record?.Validator, status.Size, status.Modified) : null;
        work.KeepOnlyFor(entry.Url.AbsoluteUri);
        try
        {
            var (fetched, edition) = await transfer.FetchIfChangedAsync(attempt, entry.Url, work, have);
            if (fetched is not null)
            {
                // pacman asks whether a database is newer than its own.
                File.SetLastWriteTimeUtc(fetched, edition.Modified ?? DateTime.UtcNow);
                Directory.CreateDirectory(Path.GetDirectoryName(mirror.Staged(path))!);
                ArchiveWriter.Publish(fetched, mirror.Staged(path), replace: true);
                file = Disk.Stat(mirror.Staged(path));
                attempt.Log($"Fetched {path}");
            }

            mirror.Known[path] = new FetchedFile(file!.Value.Size, file.Value.ModifiedSeconds, edition.Validator, entry.Row);
            work.Empty();
            return true;
        }
        catch (FetchException failure) when (failure.Status is 403 or 404 or 410)
        {
            attempt.Log($"{path}: {failure.Message}");
            work.Empty();
            return false;
        }
    }
}
