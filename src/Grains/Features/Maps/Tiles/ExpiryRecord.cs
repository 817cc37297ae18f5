using System.Text.Json;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Maps.Tiles;

/// <summary>
/// Which diffs have had their metatiles marked in this cache folder. A folder that has missed some, because it is another
/// silo's or was away, takes all older tiles for stale.
/// </summary>
internal sealed class ExpiryRecord(string path)
{
    private volatile Span? known;

    /// <summary>Whether a tile of that revision with no mark is known to be as good as one of the latest.</summary>
    public bool Vouches(MapImport import, long revision) =>
        revision >= import.Revision || Covers(known, import, revision) || Covers(known = Read(), import, revision);

    /// <summary>Notes that the diffs after one revision, and up to another, are marked.</summary>
    public void Add(long edition, long after, long upTo)
    {
        var span = new Span(edition, Read() is { } old && old.Edition == edition && old.UpTo >= after ? old.After : after, upTo);
        WholeFile.Write(path, JsonSerializer.SerializeToUtf8Bytes(span));
    }

    private static bool Covers(Span? span, MapImport import, long revision) =>
        span?.Edition == import.Edition && span.After <= revision && span.UpTo >= import.Revision;

    private Span? Read()
    {
        try
        {
            return File.Exists(path) ? JsonSerializer.Deserialize<Span>(File.ReadAllBytes(path)) : null;
        }
        catch (Exception failure) when (failure is IOException or JsonException)
        {
            return null;
        }
    }

    private sealed record Span(long Edition, long After, long UpTo);
}
