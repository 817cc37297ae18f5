using Lada.Grains.Features.Git.Reading;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Git;

/// <param name="Author">The folders above it, joined by "~"; "-" if it has none.</param>
/// <param name="Name">Its folder's, without ".git".</param>
/// <param name="Path">In the archive.</param>
internal sealed record RepositoryPlace(string Author, string Name, string Path, GitFolder Folder)
{
    public string Title => FileNames.Display(IsFromAur && !Name.StartsWith("aur_", StringComparison.Ordinal) ? $"aur_{Name}" : Name);

    private bool IsFromAur { get; } = Author.ToLowerInvariant() is "aur" or GitAddress.Aur || Folder.Origin?.Host == GitAddress.Aur;
}

/// <summary>Finds the repositories in the archive. They need no scan: the folder is looked at on each call.</summary>
internal sealed class Repositories(ArchiveFiles archive, CacheFolder cache)
{
    public const string Root = "software/git_cloned";

    private const int Deepest = 4;
    private const int MostRemembered = 2_000;

    // A file's time is coarser than that, so a change within it could leave the stamp as it was.
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(50);

    private static readonly TimeSpan ListingLife = TimeSpan.FromMinutes(1);

    private readonly Cache<string, List<GitRef>> knownRefs = new(MostRemembered);
    private volatile Listing? lastListing;

    private GuardedDisk RootDisk => archive.Disks.Of(Root);

    // Every search and every start page asks, and there can be hundreds of folders.
    private Listing Recent => lastListing is { } last && DateTime.UtcNow - last.At < ListingLife ? last : ListAnew();

    /// <summary>By author and name.</summary>
    public List<RepositoryPlace> List(string? search = null) => ListAnew().Matching(search);

    public List<RepositoryPlace> Search(string search) => Recent.Matching(search);

    /// <summary>Those whose refs have moved last come first.</summary>
    public IEnumerable<RepositoryPlace> Newest() => RootDisk.Run(() => Recent.ByChange);

    /// <summary>Also by the name that is shown, with ".git", or in another case.</summary>
    /// <summary>It looks no further than the authors' folders, and does not wait for a slow disk.</summary>
    public Task<bool> HasAnyAsync() => RootDisk.RunBrieflyAsync(() => archive.List(Root) is [_, ..]);

    public RepositoryPlace? Find(string author, string name)
    {
        var bare = GitAddress.Bare(name);
        return RootDisk.Run(() => At([author, bare]) ?? At([author, $"{bare}.git"])) ?? List()
            .Where(place => place.Author.Equals(author, StringComparison.OrdinalIgnoreCase)
                && (place.Name.Equals(bare, StringComparison.OrdinalIgnoreCase) || place.Title == bare))
            .MaxBy(place => place.Name == bare);
    }

    /// <exception cref="ProgramFailedException">It is damaged.</exception>
    /// <exception cref="IOException">It cannot be read.</exception>
    public async Task<Repository> OpenAsync(RepositoryPlace place)
    {
        var (git, stamp) = await RootDisk.RunAsync(() =>
        {
            place.Folder.RequireWithin(archive.Layout);
            return (StandIn.For(place.Folder, cache), place.Folder.Stamp());
        });
        var isSettled = (DateTime.UtcNow - stamp.Newest).Duration() > Settling;
        var refs = isSettled ? await knownRefs.GetAsync(place.Path, stamp.Value, () => git.ListRefsAsync()) : await git.ListRefsAsync();
        return new Repository(place, git, new RefView(place.Folder, refs), cache);
    }

    private Listing ListAnew() => lastListing = RootDisk.Run(() => new Listing(
        DateTime.UtcNow,
        [
            .. Walk([]).DistinctBy(place => (place.Author, place.Name))
                .OrderBy(place => Folding.SortKey($"{place.Author} {place.Title}"), StringComparer.Ordinal)
                .Select(place => (place, Folding.Fold($"{place.Author}/{place.Title} {place.Folder.Description}"))),
        ]));

    private RepositoryPlace? At(string[] names) =>
        string.Join('/', [Root, .. names]) is var path && archive.Resolve(path) is { Status.IsFolder: true } folder
        && GitFolder.Find(folder.RealPath, Disk.RealPath(folder.Root.Folder)!) is { } found
            ? new RepositoryPlace(names.Length > 1 ? string.Join('~', names[..^1]) : "-", GitAddress.Bare(names[^1]), path, found)
            : null;

    private IEnumerable<RepositoryPlace> Walk(string[] names) => Folders(string.Join('/', [Root, .. names])).SelectMany(name =>
        At([.. names, name]) is { } place ? [place] : names.Length + 1 < Deepest ? Walk([.. names, name]) : []);

    // "x" comes before "x.git", and so has their common name.
    private List<string> Folders(string path)
    {
        try
        {
            return [.. (archive.List(path) ?? []).Where(entry => entry.Kind == EntryKind.Folder).Select(entry => entry.Name).Order()];
        }
        catch (IOException)
        {
            return [];
        }
    }

    private sealed record Listing(DateTime At, List<(RepositoryPlace Place, string Words)> Entries)
    {
        public List<RepositoryPlace> ByChange => field ??= [.. Entries.Select(entry => entry.Place).OrderByDescending(ChangeOf)];

        public List<RepositoryPlace> Matching(string? search)
        {
            var words = Folding.Fold(search ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);
            return [.. Entries.Where(entry => words.All(entry.Words.Contains)).Select(entry => entry.Place)];
        }

        private static DateTime ChangeOf(RepositoryPlace place)
        {
            try
            {
                return place.Folder.Stamp().Newest;
            }
            catch (IOException)
            {
                return default;
            }
        }
    }
}
