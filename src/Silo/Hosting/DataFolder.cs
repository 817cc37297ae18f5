using System.Security.Cryptography;
using System.Text;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Silo.Hosting;

/// <summary>The data folder of a running Lada: its lock, and the two files through which the command line finds it.</summary>
internal sealed class DataFolder : IDisposable
{
    private const string AddressFile = "address";
    private const string TokenFile = "admin-token";

    // The errno that .NET reports when another process holds the lock.
    private const int WouldBlock = 11;

    private readonly string path;
    private readonly FileStream held;

    private DataFolder(string path, FileStream held) => (this.path, this.held) = (path, held);

    /// <summary>The system frees the lock when the process ends, however it ends.</summary>
    public static DataFolder Lock(string path) => TryLock(path) ?? throw new OperatorException(
        $"Another Lada is already running on the data folder {path}{(ReadAddress(path) is { } address ? $", at {address}" : "")}; "
        + "stop it, or give this one its own with --data.");

    /// <summary>Null if a Lada is running on it.</summary>
    public static DataFolder? TryLock(string path)
    {
        try
        {
            Directory.CreateDirectory(path, WholeFile.Private | UnixFileMode.UserExecute);
            var held = new FileStream(Path.Join(path, "lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            File.Delete(Path.Join(path, AddressFile));
            return new DataFolder(path, held);
        }
        catch (IOException failure) when (failure.HResult == WouldBlock)
        {
            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new OperatorException($"The data folder {path} cannot be used: {failure.Message}");
        }
    }

    public static string? ReadAddress(string path) => Read(Path.Join(path, AddressFile));

    public static string? ReadToken(string path) => Read(Path.Join(path, TokenFile));

    public string EnsureToken()
    {
        if (ReadToken(path) is { } existing)
        {
            return existing;
        }

        var token = RandomNumberGenerator.GetHexString(48, lowercase: true);
        WholeFile.Write(Path.Join(path, TokenFile), Encoding.UTF8.GetBytes(token + "\n"), WholeFile.Private);
        return token;
    }

    public void PublishAddress(string address) =>
        WholeFile.Write(Path.Join(path, AddressFile), Encoding.UTF8.GetBytes(address + "\n"));

    public void Dispose()
    {
        if (Directory.Exists(path))
        {
            File.Delete(Path.Join(path, AddressFile));
        }

        held.Dispose();
    }

    private static string? Read(string file)
    {
        try
        {
            return File.Exists(file) ? Prose.Line(TextFiles.ReadAllText(file), int.MaxValue) : null;
        }
        catch (UnauthorizedAccessException)
        {
            throw new OperatorException($"{file} cannot be read; run this as the user that runs Lada.");
        }
    }
}
