using System.Text;
using System.Text.Json;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Mirrors.Fetching;

/// <summary>What a file was fetched as. The property names are the stored format.</summary>
/// <param name="Row">The date and size that its index gave.</param>
internal sealed record FetchedFile(long Size, long Seconds, string? Validator, string? Row);

/// <summary>
/// A mirror on disk: what is served, a hidden folder for what is on its way, and a hidden list of the files that the
/// upstream has had. Only those are ever deleted.
/// </summary>
internal sealed class MirrorFolder
{
    public const string Stamp = "lastupdate";

    /// <summary>They say how current a mirror is, and so come last.</summary>
    public static readonly string[] Stamps = ["lastsync", Stamp];

    private const int Format = 1;

    // In a smaller mirror, losing half can be an ordinary update.
    private const int FewFiles = 20;

    private readonly string ledger;

    public MirrorFolder(string root, string source)
    {
        (Root, Incoming, ledger) = (root, Path.Join(root, $".lada-incoming-{source}"), Path.Join(root, $".lada-mirror-{source}.json"));
        Known = ReadLedger();
    }

    public string Root { get; }

    public string Incoming { get; }

    public Dictionary<string, FetchedFile?> Known { get; }

    public string Live(string path) => Path.Join(Root, path);

    public string Staged(string path) => Path.Join(Incoming, path);

    public string? ReadStamp() => ReadStamp(Root);

    public static string? ReadStamp(string folder) =>
        Disk.Stat(Path.Join(folder, Stamp)) is { IsFile: true, Size: < 100 } ? File.ReadAllText(Path.Join(folder, Stamp)).Trim() : null;

    public void Save() => WholeFile.Write(ledger, Encoding.UTF8.GetBytes(Sql.ToJson(new Stored(Format, Known))));

    /// <exception cref="FetchException">The upstream looks like an unmounted disk, or like another mirror.</exception>
    public void RequirePlausible(HashSet<string> listed, bool isInsistedOn)
    {
        var (count, before) = (listed.Except(Stamps).Count(), Known.Keys.Except(Stamps).Count());
        if (count == 0)
        {
            throw new FetchException(FailureKind.Permanent, "The upstream is empty, so nothing was changed.");
        }

        var hasLostDatabases = Known.Keys.Any(PacmanDatabase.IsNamed) && !listed.Any(PacmanDatabase.IsNamed);
        if (!isInsistedOn && (hasLostDatabases || (before > FewFiles && count < before / 2)))
        {
            throw new FetchException(
                FailureKind.Permanent,
                $"The upstream has {(hasLostDatabases ? "no package database any more" : $"only {count:N0} files, after {before:N0}")}, "
                + "so nothing was changed. If that is right, press “Check everything”, or run `lada sync --full`.");
        }
    }

    /// <summary>Moves a file or link from the incoming folder to its place, in one step.</summary>
    public void Publish(string path)
    {
        // The upstream has turned a file or link into a folder, or the other way round.
        foreach (var above in ArchivePath.Ancestors(path).Where(Known.ContainsKey).ToList())
        {
            Delete(above);
        }

        if (IsFolder(Live(path)))
        {
            Known.Keys.Where(inner => inner != path && ArchivePath.IsWithin(inner, path)).ToList().ForEach(Delete);
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Live(path))!);
        if (!ArchiveWriter.TryRename(Staged(path), Live(path)))
        {
            ArchiveWriter.Publish(Staged(path), Live(path), replace: true);
            File.Delete(Staged(path));
        }
    }

    /// <summary>With the folders that it leaves empty.</summary>
    public void Delete(string path)
    {
        Known.Remove(path);
        if (Path.Exists(Live(path)) && !IsFolder(Live(path)))
        {
            File.Delete(Live(path));
            foreach (var folder in ArchivePath.Ancestors(path).Select(Live).TakeWhile(IsEmptyFolder))
            {
                Directory.Delete(folder);
            }
        }
    }

    /// <summary>One flush of the disk, in place of one for each of many thousand files.</summary>
    public void Flush()
    {
        using var folder = Disk.OpenRead(Root);
        if (Libc.SyncFileSystem((int)folder.DangerousGetHandle()) != 0)
        {
            throw new IOException($"{Root} cannot be flushed to its disk.");
        }
    }

    /// <summary>Every file and link that is served. It follows no link.</summary>
    public IEnumerable<string> Walk(string folder = "") => Disk.List(Live(folder))
        .Where(entry => !NameRules.IsIgnored(entry.Name))
        .SelectMany(entry => ArchivePath.Join(folder, entry.Name) is var path && entry.Kind == EntryKind.Folder ? Walk(path) : [path]);

    private static bool IsFolder(string path) => new DirectoryInfo(path) is { Exists: true, LinkTarget: null };

    private static bool IsEmptyFolder(string path) => IsFolder(path) && !Directory.EnumerateFileSystemEntries(path).Any();

    // Without its list, a mirror is adopted anew, and nothing is deleted.
    private Dictionary<string, FetchedFile?> ReadLedger()
    {
        try
        {
            return (File.Exists(ledger) ? Sql.FromJson<Stored>(File.ReadAllText(ledger)) : null) switch
            {
                { Format: > Format } => throw new FetchException(FailureKind.Permanent, $"{ledger} is from a later Lada."),
                var stored => stored?.Files ?? [],
            };
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private sealed record Stored(int Format, Dictionary<string, FetchedFile?>? Files);
}
