namespace Lada.Grains.Platform.FileSystem;

/// <summary>Writes a file so that readers, and a restart after a power cut, see all of it or none.</summary>
internal static class WholeFile
{
    public const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    public static void Write(string path, ReadOnlySpan<byte> content, UnixFileMode? mode = null) =>
        Write(path, content, static (file, bytes) => file.Write(bytes), mode);

    public static void Write(string path, Stream content, UnixFileMode? mode = null) =>
        Write(path, content, static (file, source) => source.CopyTo(file), mode);

    public static void Write(string path, Action<Stream> write) =>
        Write(path, write, static (file, content) => content(file), mode: null);

    private static void Write<TContent>(string path, TContent content, Action<FileStream, TContent> write, UnixFileMode? mode)
        where TContent : allows ref struct
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var temporary = Path.Join(folder.FullName, $".{Guid.NewGuid():N}.tmp");
        try
        {
            var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, UnixCreateMode = mode };
            using (var file = new FileStream(temporary, options))
            {
                write(file, content);
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch
        {
            File.Delete(temporary);
            throw;
        }
    }
}
