using System.Security.Cryptography;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Feeds;

/// <summary>How much of a ledger to keep in memory. The notes are nearly all of it.</summary>
internal enum LedgerPart
{
    Whole,
    WithoutNotes,
    WithoutEntries,
}

/// <summary>
/// All that the feeds of one folder have ever listed. It lies in that folder, so that it outlives both the feed and the
/// database. The property names are the stored format.
/// </summary>
internal sealed record Ledger
{
    /// <summary>Its ending keeps it from being served, as its addresses can hold logins.</summary>
    public const string FileName = "feed.info.json";

    private const int CurrentFormat = 1;

    // Text has two bytes a character, and the objects add to that.
    private const int MemoryPerByte = 3;

    public static readonly JsonSerializerOptions Layout = new(JsonSerializerDefaults.Web)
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

    /// <summary>What reading the folder's whole ledger takes of the memory budget.</summary>
    public static long MemoryFor(ArchiveFiles archive, string folder) =>
        MemoryPerByte * (archive.Locate(ArchivePath.Join(folder, FileName))?.Status.Size ?? 0);

    /// <summary>Null if the folder has none.</summary>
    /// <param name="part">Only a whole ledger may be written again.</param>
    /// <exception cref="InvalidDataException">It is damaged, or from a later release.</exception>
    public static Ledger? Read(string realFolder, LedgerPart part = LedgerPart.Whole)
    {
        var path = Path.Join(realFolder, FileName);
        if (Disk.Stat(path) is null)
        {
            return null;
        }

        using var reader = new LedgerReader(path);
        var entries = new List<Entry>();
        var ids = new HashSet<string>();
        var isSound = true;
        foreach (var entry in reader.ReadEntries())
        {
            if (entry is null || !IsSound(entry) || !ids.Add(entry.Id))
            {
                isSound = false;
            }
            else if (part != LedgerPart.WithoutEntries)
            {
                entries.Add(part == LedgerPart.Whole ? entry : entry with { Notes = null });
            }
        }

        var ledger = reader.ReadRest();
        if (ledger.Format > CurrentFormat)
        {
            throw new InvalidDataException($"{path} was written by a later release of Lada.");
        }

        return isSound && ledger.Sources.TrueForAll(id => id is not null && Ids.IsPossible(id))
            ? ledger with { Entries = entries }
            : throw reader.Damaged("an entry has no id of its own, no address, or a wrong file name");
    }

    /// <summary>
    /// The entries one by one, of a ledger that <see cref="Read"/> has found sound. None if it has gone since.
    /// </summary>
    public static IEnumerable<Entry> StreamEntries(string realFolder)
    {
        var path = Path.Join(realFolder, FileName);
        using var reader = Disk.Stat(path) is null ? null : new LedgerReader(path);
        foreach (var entry in reader?.ReadEntries().OfType<Entry>() ?? [])
        {
            yield return entry;
        }
    }

    /// <summary>It leaves a file that would not change alone, so that backups do too.</summary>
    public void Write(string realFolder)
    {
        var path = Path.Join(realFolder, FileName);
        if (!IsStoredIn(path))
        {
            WholeFile.Write(path, file => JsonSerializer.Serialize(file, this, Layout));
        }
    }

    public Ledger With(string source, params IEnumerable<string> addresses) =>
        this with { Sources = [.. Sources.Union([source])], Addresses = [.. Addresses.Union(addresses.Select(DigestOf))] };

    private static bool IsSound(Entry entry) =>
        Ids.IsPossible(entry.Id)
        && WebAddresses.Parse(entry.Url) is not null
        && entry.Stem.Split('/').All(name => name is not ("" or ".."));

    private bool IsStoredIn(string path)
    {
        if (Disk.Stat(path) is null)
        {
            return false;
        }

        using var hash = SHA256.Create();
        using (var hashing = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write))
        {
            JsonSerializer.Serialize(hashing, this, Layout);
        }

        using var file = new FileStream(Disk.OpenRead(path), FileAccess.Read);
        return SHA256.HashData(file).AsSpan().SequenceEqual(hash.Hash);
    }
}
