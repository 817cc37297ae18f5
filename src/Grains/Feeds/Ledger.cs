using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Lada.Grains.Archive;
using Lada.Grains.Feeds.Reading;
using Lada.Grains.Files;
using Lada.Grains.Outbound;
using Lada.Grains.Text;

namespace Lada.Grains.Feeds;

/// <summary>
/// All that the feeds of one folder have ever listed. It lies in that folder, so that it outlives both the feed and the
/// database. The property names are the stored format.
/// </summary>
internal sealed record Ledger
{
    /// <summary>Its ending keeps it from being served, as its addresses can hold logins.</summary>
    public const string FileName = "feed.info.json";

    private const int CurrentFormat = 1;

    private static readonly JsonSerializerOptions Layout = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        AllowTrailingCommas = true,
    };

    public int Format { get; init; } = CurrentFormat;

    /// <summary>The ids of the sources that have filled it, the oldest first.</summary>
    public List<string> Sources { get; init; } = [];

    /// <summary>Digests of their addresses, by which a feed that is added again finds its folder.</summary>
    public List<string> Addresses { get; init; } = [];

    public FeedHead Head { get; init; } = new();

    public List<Entry> Entries { get; init; } = [];

    public static string DigestOf(string address) => Digest.Of(Secrets.WithoutLogin(address));

    public static bool IsIn(ArchiveFiles archive, string folder) => archive.Locate(ArchivePath.Join(folder, FileName)) is not null;

    /// <summary>Null if the folder has none.</summary>
    /// <exception cref="InvalidDataException">It is damaged, or from a later release.</exception>
    public static Ledger? Read(string realFolder)
    {
        var path = Path.Join(realFolder, FileName);
        if (Disk.Stat(path) is not { } status)
        {
            return null;
        }

        try
        {
            using var file = Disk.OpenRead(path);
            var ledger = JsonSerializer.Deserialize<Ledger>(TextFiles.ToUtf8(Disk.Read(file, new byte[status.Size])), Layout);
            return ledger?.Format > CurrentFormat ? throw new InvalidDataException($"{path} was written by a later release of Lada.")
                : ledger?.IsSound() == true ? ledger
                : throw new JsonException("an entry has no id of its own, no address, or a wrong file name");
        }
        catch (JsonException fault)
        {
            var cause = fault.LineNumber is { } line ? $"line {line + 1}" : fault.Message;
            throw new InvalidDataException($"{path} is damaged ({cause}). Mend it, restore it from a backup, or move it away.");
        }
    }

    /// <summary>It leaves a file that would not change alone, so that backups do too.</summary>
    public void Write(string realFolder)
    {
        var (path, content) = (Path.Join(realFolder, FileName), JsonSerializer.SerializeToUtf8Bytes(this, Layout));
        if (Disk.Stat(path)?.Size != content.Length || !File.ReadAllBytes(path).AsSpan().SequenceEqual(content))
        {
            ArchiveWriter.Publish(content, path, replace: true);
        }
    }

    public Ledger With(string source, params IEnumerable<string> addresses) =>
        this with { Sources = [.. Sources.Union([source])], Addresses = [.. Addresses.Union(addresses.Select(DigestOf))] };

    private bool IsSound() =>
        Sources.TrueForAll(id => id is not null && Ids.IsPossible(id))
        && Entries.TrueForAll(entry => entry is not null
            && Ids.IsPossible(entry.Id)
            && WebAddresses.Parse(entry.Url) is not null
            && entry.Stem.Split('/').All(name => name is not ("" or "..")))
        && Entries.DistinctBy(entry => entry.Id).Count() == Entries.Count;
}
