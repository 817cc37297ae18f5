namespace Lada.Grains.Files;

/// <summary>Room on the cache's disk that has no name, and so is freed however Lada ends.</summary>
internal static class ScratchFile
{
    public static FileStream In(CacheFolder cache)
    {
        var path = Path.Join(Directory.CreateDirectory(cache.Path).FullName, $".{Guid.NewGuid():N}.tmp");
        var file = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.ReadWrite);
        File.Delete(path);
        return file;
    }

    /// <summary>How another program opens it.</summary>
    public static string PathOf(FileStream file) => $"/proc/{Environment.ProcessId}/fd/{file.SafeFileHandle.DangerousGetHandle()}";
}
