namespace Lada.Grains.Platform.FileSystem;

/// <summary>Room on a disk that has no name, and so is freed however Lada ends.</summary>
internal static class ScratchFile
{
    public static FileStream In(CacheFolder cache) => In(Directory.CreateDirectory(cache.Path).FullName);

    public static FileStream In(string folder)
    {
        var path = Path.Join(folder, $".{Guid.NewGuid():N}.tmp");
        var file = new FileStream(path, new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.ReadWrite,
            UnixCreateMode = WholeFile.Private,
        });
        File.Delete(path);
        return file;
    }

    /// <summary>How another program opens it.</summary>
    public static string PathOf(FileStream file) => $"/proc/{Environment.ProcessId}/fd/{file.SafeFileHandle.DangerousGetHandle()}";
}
