using System.IO.Compression;
using System.IO.Hashing;
using System.Security.Cryptography;
using System.Text.Json;

namespace Lada.Grains.Admin.Backups;

/// <summary>A backup that has been read to its end and found whole.</summary>
internal sealed class BackupFile : IDisposable
{
    private const string Damaged = "it is damaged";
    private const int LargestManifest = 1 << 16;

    private readonly ZipArchive zip;

    private BackupFile(ZipArchive zip, Manifest manifest) => (this.zip, Manifest) = (zip, manifest);

    public Manifest Manifest { get; }

    /// <exception cref="InvalidDataException">With the reason, as the end of a sentence.</exception>
    public static BackupFile Open(Stream file)
    {
        var zip = OrElse("it is no backup of Lada, or it is cut short", () => new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true));
        var entry = OrElse(Damaged, () => zip.GetEntry(Manifest.FileName))
            ?? throw new InvalidDataException($"it is no backup of Lada, as it has no {Manifest.FileName}");
        var json = OrElse(Damaged, () => ReadChecked(entry));
        if (OrElse(Damaged, () => json.GetProperty("format").GetInt32()) > Manifest.CurrentFormat)
        {
            throw new InvalidDataException("a newer Lada has made it; update Lada");
        }

        var backup = new BackupFile(zip, OrElse(Damaged, () => json.Deserialize<Manifest>(Manifest.Json)!));
        return backup.Manifest.Tables.Find(table => !backup.IsWhole(table)) is { } broken
            ? throw new InvalidDataException($"its table {broken.Name} is damaged")
            : backup;
    }

    /// <summary>True for a damaged one too, as long as its beginning is there.</summary>
    public static bool LooksLikeOne(Stream file)
    {
        const int PlaceOfFirstName = 30;
        var start = new byte[64];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.AsSpan().StartsWith("PK"u8) && start.AsSpan(PlaceOfFirstName).StartsWith("tables/"u8);
    }

    public Stream Read(SavedTable table) => zip.GetEntry(SavedTable.FileOf(table.Name))?.Open() ?? throw new InvalidDataException();

    public void Dispose() => zip.Dispose();

    // ZipArchive does not compare the checksum by itself.
    private static JsonElement ReadChecked(ZipArchiveEntry entry)
    {
        using var content = entry.Open();
        var bytes = new BinaryReader(content).ReadBytes(LargestManifest);
        return Crc32.HashToUInt32(bytes) == entry.Crc32 ? JsonElement.Parse(bytes) : throw new InvalidDataException();
    }

    private static T OrElse<T>(string reason, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure)
            when (failure is InvalidDataException or JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw new InvalidDataException(reason, failure);
        }
    }

    private bool IsWhole(SavedTable table) => OrElse(Damaged, () =>
    {
        using var rows = Read(table);
        return Convert.ToHexStringLower(SHA256.HashData(rows)) == table.Sha256;
    });
}
