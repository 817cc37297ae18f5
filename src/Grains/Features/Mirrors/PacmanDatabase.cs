using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.FileSystem;
using SharpCompress.Common;
using SharpCompress.Compressors.Xz;
using SharpCompress.Compressors.ZStandard;

namespace Lada.Grains.Features.Mirrors;

/// <param name="File">Beside its database.</param>
internal sealed record Package(string File, long? Size, string? Checksum = null);

/// <summary>A repository's list of packages: a packed tar with a "desc" file for each.</summary>
internal static partial class PacmanDatabase
{
    private const int LongestDescription = 1 << 20;
    private const int EntriesOfOnePackage = 6;
    private const int LongestSignature = 16;

    public static bool IsPackage(string path) => path.Contains(".pkg.tar", StringComparison.Ordinal);

    public static bool IsNamed(string path) => Name().IsMatch(path);

    /// <summary>"core/os/x86_64/core" for core.db and all that changes with it; null for any other file.</summary>
    public static string? RepositoryOf(string path) => Companion().Match(path) is { Success: true } end ? path[..end.Index] : null;

    /// <exception cref="InvalidDataException">It is absent, damaged or none.</exception>
    public static List<Package> Read(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            using var unpacked = Unpack(file);
            using var tar = new TarReader(unpacked);
            var packages = new List<Package>();
            while (file.Length > 0 && tar.GetNextEntry() is { } entry)
            {
                if (entry is { DataStream: { } content, Length: <= LongestDescription } && Path.GetFileName(entry.Name) == "desc")
                {
                    var text = new byte[entry.Length];
                    content.ReadExactly(text);
                    packages.AddRange(Describe(Encoding.UTF8.GetString(text).Split('\n', StringSplitOptions.TrimEntries)));
                }
            }

            return packages;
        }
        catch (Exception failure) when (IsUnreadable(failure))
        {
            throw new InvalidDataException(failure.Message);
        }
    }

    /// <summary>Tells a database from other files that end in .db, such as Thumbs.db, by its first entries.</summary>
    public static bool IsDatabase(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            using var unpacked = Unpack(file);
            using var tar = new TarReader(unpacked);
            for (var count = 0; count < EntriesOfOnePackage; count++)
            {
                if (tar.GetNextEntry() is not { } entry)
                {
                    // A repository may be empty. But any file that begins with zeros would pass for a plain empty tar.
                    return count == 0 && unpacked != file;
                }

                if (Path.GetFileName(entry.Name) == "desc")
                {
                    return true;
                }
            }

            return false;
        }
        catch (Exception failure)
            when (IsUnreadable(failure) || failure is InvalidDataException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public static List<Package> ReadOrNothing(string path)
    {
        try
        {
            return Read(path);
        }
        catch (InvalidDataException)
        {
            return [];
        }
    }

    /// <summary>True for Windows' Thumbs.db and for SQLite's files, which are no damaged databases.</summary>
    public static bool IsOtherProgramsFile(string path)
    {
        if (Disk.Stat(path) is not { IsFile: true })
        {
            return false;
        }

        using var file = Disk.OpenRead(path);
        var start = Disk.Read(file, new byte[LongestSignature]);
        return ContentSigns.IsCompoundFile(start) || ContentSigns.IsSqlite(start);
    }

    private static bool IsUnreadable(Exception failure) =>
        failure is IOException or SharpCompressException or ZstdException or FormatException
            or OverflowException or ArgumentException or NotSupportedException or InvalidOperationException;

    private static Package[] Describe(string[] lines)
    {
        return Value("%FILENAME%") is not { } file ? []
            : file.AsSpan().ContainsAny('/', '\0') ? throw new InvalidDataException($"{file} is no file's name.")
            : [new Package(file, long.TryParse(Value("%CSIZE%"), out var size) ? size : null, Value("%SHA256SUM%"))];

        string? Value(string field) => lines.SkipWhile(line => line != field).ElementAtOrDefault(1);
    }

    private static Stream Unpack(FileStream file) => Disk.Read(file.SafeFileHandle, stackalloc byte[4]) switch
    {
        [0x1F, 0x8B, ..] => new GZipStream(file, CompressionMode.Decompress),
        [0xFD, 0x37, 0x7A, 0x58] => new XZStream(file),
        [0x28, 0xB5, 0x2F, 0xFD] => new DecompressionStream(file),
        [0x42, 0x5A, 0x68, _] =>
            SharpCompress.Compressors.BZip2.BZip2Stream.Create(file, SharpCompress.Compressors.CompressionMode.Decompress, true),
        _ => file,
    };

    [GeneratedRegex(@"\.db(\.tar(\.(gz|xz|zst|bz2))?)?$")]
    private static partial Regex Name();

    [GeneratedRegex(@"\.(db|files|links)(\.tar(\.\w+)?)?(\.old)?(\.sig)?$")]
    private static partial Regex Companion();
}
