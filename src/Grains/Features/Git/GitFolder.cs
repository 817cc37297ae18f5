using System.Text.RegularExpressions;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Git;

/// <summary>A repository on disk, read without git.</summary>
/// <param name="Own">Holds its HEAD.</param>
/// <param name="Common">Holds its objects and refs. It is another folder only for a linked work tree.</param>
internal sealed partial record GitFolder(string Own, string Common, bool IsBare)
{
    /// <summary>Names the source that fetches it, and then the branch that its upstream opens on.</summary>
    public const string MarkName = "lada-source";

    /// <summary>Null if the folder is no repository.</summary>
    /// <param name="within">What a ".git" that points elsewhere must not leave.</param>
    public static GitFolder? Find(string folder, string within)
    {
        if (IsOne(folder, folder))
        {
            return new GitFolder(folder, folder, IsBare: true);
        }

        var dotted = Path.Join(folder, ".git");
        var own = Disk.RealPath(Read(dotted).Split("gitdir:") is ["", var target] ? Path.Combine(folder, target.Trim()) : dotted);
        var common = own is null ? null : Disk.RealPath(Path.Combine(own, Read(Path.Join(own, "commondir")).Trim()));
        return common is not null && (ArchivePath.IsWithin(common, within) || ArchivePath.IsWithin(common, folder)) && IsOne(own!, common)
            ? new GitFolder(own!, common, IsBare: false)
            : null;
    }

    /// <summary>The name of a ref, or a commit's id.</summary>
    public string Head => Read(Path.Join(Own, "HEAD")).Replace("ref:", "", StringComparison.Ordinal).Trim();

    public string[] Mark => Read(Path.Join(Common, MarkName)).Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public string? Description => Prose.Line(Read(Path.Join(Common, "description")), 300) is { } text
        && !text.StartsWith("Unnamed repository", StringComparison.Ordinal) ? text : null;

    /// <summary>With no login in it. Null unless it is on the web.</summary>
    public Uri? Origin => OriginUrl().Match(Config) is { Success: true } url ? GitAddress.ForPeople(url.Groups["url"].Value) : null;

    /// <summary>The settings without which its files cannot be read.</summary>
    public IEnumerable<string> Extensions => Extension().Matches(Config).Select(match => match.Value.Trim().ToLowerInvariant());

    private string Config => Read(Path.Join(Common, "config"));

    /// <summary>True if its remote "origin" is this address, however that is written there.</summary>
    public bool IsCloneOf(Uri url)
    {
        try
        {
            return GitAddress.IsSame(url, GitAddress.Parse(OriginUrl().Match(Config).Groups["url"].Value));
        }
        catch (FormatException)
        {
            // It has no origin, or was cloned from a folder.
            return false;
        }
    }

    /// <exception cref="IOException">It borrows its refs or objects from outside the archive, and would give those away.</exception>
    public void RequireWithin(ArchiveLayout layout)
    {
        var allowed = layout.Roots.Select(root => root.Folder).Concat(layout.LinkTargets).Select(Disk.RealPath).OfType<string>();
        var parts = StandIn.Linked.Select(name => Path.Join(Common, name)).Concat(Borrowed(Path.Join(Common, "objects"), depthLeft: 6));
        if (parts.Select(Disk.RealPath).OfType<string>()
            .Any(real => !ArchivePath.IsWithin(real, Common) && !allowed.Any(folder => ArchivePath.IsWithin(real, folder))))
        {
            throw new IOException("a part of it lies outside the archive, and not in LADA_LINK_TARGETS");
        }
    }

    /// <summary>Changes whenever a ref does.</summary>
    public (long Value, DateTime Newest) Stamp()
    {
        List<FolderEntry> files = [.. Disk.List(Common), .. Below(Path.Join(Common, "refs")), .. Below(Path.Join(Common, "reftable"))];
        return (Stamps.Of(files), files.Max(file => file.Modified));
    }

    private static IEnumerable<string> Borrowed(string objects, int depthLeft) => depthLeft == 0 ? [] :
        Read(Disk.RealPath(Path.Join(objects, "info/alternates")) ?? "").Split('\n', StringSplitOptions.RemoveEmptyEntries).Take(8)
            .Select(line => Path.Combine(objects, line.Trim('"'))).SelectMany(other => Borrowed(other, depthLeft - 1).Append(other));

    private static IEnumerable<FolderEntry> Below(string folder) => Disk.Stat(folder) is not { IsFolder: true } ? [] : Disk.List(folder)
        .SelectMany(entry => entry.Kind == EntryKind.Folder ? Below(Path.Join(folder, entry.Name)).Append(entry) : [entry]);

    // Copying with some tools drops refs/ when it is empty, which git itself would not forgive.
    private static bool IsOne(string own, string common) =>
        Disk.Stat(Path.Join(own, "HEAD")) is { IsFile: true } && Disk.Stat(Path.Join(common, "objects")) is { IsFolder: true };

    private static string Read(string path)
    {
        // A link could lead to any file of the machine.
        using var file = Disk.Stat(path) is { IsFile: true } && Disk.RealPath(path) == path ? Disk.TryOpenRead(path) : null;
        return file is null ? "" : FileNames.FromBytes(Disk.Read(file, new byte[Math.Min(1 << 20, Disk.Stat(file).Size)]))
            .Replace("\0", "", StringComparison.Ordinal);
    }

    [GeneratedRegex("""\[remote "origin"\][^\[]*?\burl\s*=\s*"?(?<url>[^\s"]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex OriginUrl();

    [GeneratedRegex(@"^\s*(objectformat *= *sha256|refstorage *= *reftable)", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex Extension();
}
