using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs.Attempts;

/// <summary>
/// A hidden folder for a download's unfinished files, which the next attempt finds again. It is locked while in use,
/// because a silo that was taken for dead may still be writing.
/// </summary>
internal sealed class WorkFolder : IDisposable
{
    private const string LockName = ".lock";

    private readonly FileStream claim;

    private WorkFolder(string path, FileStream claim)
    {
        Path = path;
        this.claim = claim;
    }

    public string Path { get; }

    public IEnumerable<FileInfo> Files => new DirectoryInfo(Path).EnumerateFiles().Where(file => file.Name != LockName);

    public string this[string name] => System.IO.Path.Join(Path, name);

    /// <summary>Null while someone else has it.</summary>
    public static WorkFolder? TryClaim(string path)
    {
        const int WouldBlock = 11;
        var lockFile = System.IO.Path.Join(Directory.CreateDirectory(path).FullName, LockName);
        try
        {
            var claim = new FileStream(lockFile, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            OpenFiles.Note(claim.SafeFileHandle);
            if (Disk.Stat(lockFile)?.Identity == Disk.Stat(claim.SafeFileHandle).Identity)
            {
                return new WorkFolder(path, claim);
            }

            // Its last holder has deleted it in this very moment.
            claim.Dispose();
            return null;
        }
        catch (IOException failure) when (failure.HResult == WouldBlock || failure is DirectoryNotFoundException)
        {
            return null;
        }
    }

    /// <summary>A note left by an earlier attempt; null if there is none.</summary>
    public string? Read(string name) => File.Exists(this[name]) ? File.ReadAllText(this[name]) : null;

    public void Write(string name, string text) => WholeFile.Write(this[name], System.Text.Encoding.UTF8.GetBytes(text));

    public void Empty()
    {
        Files.ToList().ForEach(file => file.Delete());
        Array.ForEach(Directory.GetDirectories(Path), inner => Directory.Delete(inner, recursive: true));
    }

    /// <summary>Drops what an earlier attempt has fetched from another address.</summary>
    public void KeepOnlyFor(string address)
    {
        if (!IsFor(address))
        {
            Empty();
            Write("address", Digest.Of(address));
        }
    }

    public bool IsFor(string address) => Read("address") == Digest.Of(address);

    /// <summary>Ends the claim too.</summary>
    /// <returns>False if it has to be left for later.</returns>
    public bool TryDelete()
    {
        try
        {
            // In this order, the last step fails if someone else has claimed the folder anew.
            Empty();
            File.Delete(this[LockName]);
            claim.Dispose();
            Directory.Delete(Path);
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public void Dispose() => claim.Dispose();
}
