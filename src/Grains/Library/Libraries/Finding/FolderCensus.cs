using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Libraries.Finding;

/// <summary>How many works of each kind lie in a folder and in the first few levels of folders below it.</summary>
internal sealed class FolderCensus(string folder)
{
    // No library is proposed below this, so deeper folders only add to the counts of those above.
    private const int DeepestLevel = 4;

    private readonly Dictionary<string, FolderCensus> children = [];

    /// <summary>On disk.</summary>
    public string Folder => folder;

    public string Name => Path.GetFileName(folder);

    /// <summary>Those of its own files.</summary>
    public Dictionary<string, int> Own { get; } = [];

    /// <summary>Those of all files in and below it.</summary>
    public Dictionary<string, int> All { get; } = [];

    /// <summary>The folders in it that hold any media.</summary>
    public List<FolderCensus> Children => [.. children.Values.OrderBy(child => child.Name, StringComparer.OrdinalIgnoreCase)];

    /// <summary>The kind that it has most of; null if it holds no media.</summary>
    public string? Kind => KindOf(All);

    public static string? KindOf(Dictionary<string, int> counts) => counts.Count == 0 ? null : counts.MaxBy(Weight).Key;

    /// <param name="below">The names that lead from this folder down to the one that has the files.</param>
    public void Add(string[] below, List<FolderEntry> files)
    {
        var counts = KindGuess.Count([Name, .. below], files);
        if (counts.Count == 0)
        {
            return;
        }

        var level = this;
        AddTo(level.All, counts);
        foreach (var name in below.Take(DeepestLevel))
        {
            level.children.TryAdd(name, new FolderCensus(Path.Join(level.Folder, name)));
            level = level.children[name];
            AddTo(level.All, counts);
        }

        if (below.Length <= DeepestLevel)
        {
            AddTo(level.Own, counts);
        }
    }

    // Scans of booklets and stills come by the dozen, so a picture counts for less than a film or a track.
    private static double Weight(KeyValuePair<string, int> count) =>
        count.Key == LibraryKinds.Photos ? count.Value / 5.0 : count.Value;

    private static void AddTo(Dictionary<string, int> sums, Dictionary<string, int> counts)
    {
        foreach (var (kind, count) in counts)
        {
            sums[kind] = sums.GetValueOrDefault(kind) + count;
        }
    }
}
