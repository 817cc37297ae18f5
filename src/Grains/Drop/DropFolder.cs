using Lada.Grains.Files;
using Lada.Grains.Text;

namespace Lada.Grains.Drop;

/// <param name="Folder">On a tmpfs. The silos of one host may share it.</param>
/// <param name="IsOwn">Lada has chosen it, in a place where any user could have made it first.</param>
internal sealed record DropOptions(string Folder, long Quota, bool IsOwn);

[GenerateSerializer, Immutable, Alias("dropped-file")]
internal sealed record DroppedFile(string Name, long Size, DateTime UploadedAt);

/// <summary>The drop is full, or this upload would fill it.</summary>
internal sealed class DropFullException(string message) : IOException(message);

/// <summary>This host's share of the drop. The files are the only record; an upload is hidden until it is whole.</summary>
internal sealed class DropFolder(DropOptions options)
{
    public const int MostFiles = 1_000;

    private const string Unfinished = ".upload-";
    private const int BytesPerCheck = 8 << 20;

    /// <summary>Containers have the same path, each on a file system of its own.</summary>
    public string Identity => $"{Environment.MachineName} {Disk.Stat(Path.GetDirectoryName(options.Folder)!)?.Device} {options.Folder}";

    public long Quota => options.Quota;

    /// <summary>What an upload may take now.</summary>
    public long Room => Math.Max(0, Quota - Entries().Sum(file => file.Size));

    public List<DroppedFile> List() =>
        [.. Entries().Where(file => !file.Name.StartsWith('.')).Select(file => new DroppedFile(file.Name, file.Size, file.Modified))];

    /// <summary>Null unless it is one of the files here, so no name leads anywhere else.</summary>
    public string? PathOf(string name) => List().Exists(file => file.Name == name) ? Path.Join(options.Folder, name) : null;

    /// <summary>Disposing of the result removes it, unless it has been published.</summary>
    /// <exception cref="DropFullException">Nothing is left of it.</exception>
    public async Task<FileStream> ReceiveAsync(Stream content, CancellationToken cancel)
    {
        Directory.CreateDirectory(options.Folder, WholeFile.Private | UnixFileMode.UserExecute);
        if (!IsSafe())
        {
            throw new IOException($"{options.Folder} is a link, or another user's. Choose another folder with LADA_RAM_FOLDER");
        }

        var path = Path.Join(options.Folder, $"{Unfinished}{Guid.NewGuid():N}");
        var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0, FileOptions.DeleteOnClose);
        try
        {
            await CopyAsync(content, file, cancel);
            return file;
        }
        catch (Exception failure)
        {
            await file.DisposeAsync();
            if (failure is IOException { HResult: Libc.NoSpace or Libc.OverQuota })
            {
                throw new DropFullException($"The file system of {options.Folder} is full, before the drop's quota is reached.");
            }

            throw;
        }
    }

    /// <returns>False if the name is taken.</returns>
    public bool TryPublish(FileStream received, string name)
    {
        // A second name, since renaming would replace a file that has just been given this one.
        var path = Path.Join(options.Folder, name);
        return Libc.HardLink(FileNames.ToBytes(received.Name), FileNames.ToBytes(path)) == 0
            || (Path.Exists(path) ? false : throw new IOException($"{name} cannot be stored in {options.Folder}"));
    }

    public bool Delete(string name)
    {
        var path = PathOf(name);
        if (path is not null)
        {
            File.Delete(path);
        }

        return path is not null;
    }

    /// <summary>Removes what a killed Lada has left. An upload that is under way holds a lock.</summary>
    public void Sweep()
    {
        var settled = DateTime.UtcNow.AddSeconds(-2);
        foreach (var file in Entries().Where(file => file.Name.StartsWith(Unfinished, StringComparison.Ordinal) && file.Modified < settled))
        {
            try
            {
                var path = Path.Join(options.Folder, file.Name);
                File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.None, FileOptions.DeleteOnClose).Dispose();
            }
            catch (IOException)
            {
                // It is only slow.
            }
        }
    }

    public DropFullException Full() => new(
        $"It does not fit: the drop holds {Formats.Size(Quota)}, of which "
        + $"{Formats.Size(Math.Max(0, Quota - List().Sum(file => file.Size)))} are free. Delete some files, or raise LADA_RAM_QUOTA.");

    private async Task CopyAsync(Stream content, FileStream file, CancellationToken cancel)
    {
        using var buffer = System.Buffers.MemoryPool<byte>.Shared.Rent(1 << 16);

        // The folder is added up again now and then, because other uploads fill it too.
        for (var allowance = 0L; await content.ReadAsync(buffer.Memory, cancel) is > 0 and var count; allowance -= count)
        {
            if (allowance < count && (allowance = Math.Min(Room, BytesPerCheck)) < count)
            {
                throw Full();
            }

            file.Write(buffer.Memory.Span[..count]);
        }

        var entries = Entries();
        if (entries.Count > MostFiles || entries.Sum(entry => entry.Size) > Quota)
        {
            throw entries.Count > MostFiles ? new DropFullException($"The drop holds at most {MostFiles:N0} files. Delete some.") : Full();
        }
    }

    private bool IsSafe() => Disk.Stat(options.Folder) is { IsFolder: true } folder
        && (!options.IsOwn || (folder.Owner == Disk.Stat("/proc/self")?.Owner && new DirectoryInfo(options.Folder).LinkTarget is null));

    private List<FolderEntry> Entries() => IsSafe() ? Disk.List(options.Folder).FindAll(entry => entry.Kind == EntryKind.File) : [];
}
