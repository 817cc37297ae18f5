using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Maps.Replication;

/// <summary>
/// maps/state.txt names the last diff that was fetched, and maps/tmp holds those that are not applied yet. A diff is in that
/// folder before the state names it, and leaves it only after the database has it.
/// </summary>
internal sealed class DiffFolder(ArchiveFiles archive, ArchiveWriter writer, IGrainFactory grains)
{
    public const string Waiting = "maps/tmp";

    private const string State = "maps/state.txt";
    private const int LargestState = 1 << 20;

    /// <exception cref="FetchException">The file is there, and names no diff.</exception>
    public long? ReadState() => StateBytes() is not { } content ? null : FeedState.Parse(content)?.Sequence ?? throw new FetchException(
        FailureKind.Permanent, $"{State} holds no number. Write that of the last diff that the map has into it, or remove it.");

    /// <summary>True if the state was reached by data that this import has replaced, and nobody has written it since.</summary>
    public bool IsStateOfReplacedData(MapImport? import) =>
        import is { ReplacesFollowed: true, HasFollowed: false } && archive.Locate(State)?.Status.Modified <= import.ImportedAt;

    /// <summary>Makes the next sync find its start anew.</summary>
    public void ForgetState()
    {
        if (archive.Locate(State) is { } file)
        {
            File.Delete(file.RealPath);
        }
    }

    public async Task WriteStateAsync(FeedState state)
    {
        var folder = await writer.OpenFolderAsync("maps");
        ArchiveWriter.Publish(state.ToBytes(StateBytes()), Path.Join(folder, "state.txt"), replace: true);
    }

    /// <summary>In the order of their numbers.</summary>
    public List<string> ListWaiting() => archive.Locate(Waiting) is not { Status.IsFolder: true } folder ? [] :
    [
        .. Directory.EnumerateFiles(folder.RealPath)
            .Where(path => path.EndsWith(".osc.gz", StringComparison.OrdinalIgnoreCase) && !NameRules.IsIgnored(Path.GetFileName(path)))
            .OrderBy(path => long.TryParse(Path.GetFileName(path).Where(char.IsAsciiDigit).ToArray(), out var number) ? number : 0)
            .ThenBy(path => path, StringComparer.Ordinal),
    ];

    /// <summary>False for data that has not followed a feed yet: it may be older than the state.</summary>
    public async Task<bool> IsAtAsync(long sequence) =>
        ReadState() == sequence && ListWaiting() is [] && (await grains.Get<IAtlasGrain>().GetAsync()).Import?.HasFollowed != false;

    private byte[]? StateBytes() => archive.Locate(State) switch
    {
        null => null,
        { Status.Size: > LargestState } =>
            throw new FetchException(FailureKind.Permanent, $"{State} is larger than 1 MB, and so no state file."),
        var file => File.ReadAllBytes(file.RealPath),
    };
}
