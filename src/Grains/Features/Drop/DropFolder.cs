using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Drop;

/// <param name="Folder">On a tmpfs. The silos of one host may share it.</param>
/// <param name="IsOwn">Lada has chosen it, in a place where any user could have made it first.</param>
internal sealed record DropOptions(string Folder, long Quota, bool IsOwn);

[GenerateSerializer, Immutable, Alias("dropped-file")]
internal sealed record DroppedFile(string Name, long Size, DateTime UploadedAt);

/// <summary>The drop is full, or this upload would fill it.</summary>
internal sealed class DropFullException(string message) : IOException(message);

/// <summary>This host's share of the drop. The files are the only record; an upload is hidden until it is whole.</summary>
internal sealed class DropFolder
{
    public const int MostFiles = 1_000;

    private const string Unfinished = ".upload-";
    private const int BytesPerCheck = 8 << 20;

    private readonly string ownUnfinished = $"{Unfinished}{Guid.NewGuid():N}-";
    private readonly Lock deleting = new();
    private readonly DropOptions options;
    private readonly DropUsage usage;

    public DropFolder(DropOptions options)
    {
        this.options = options;
        usage = new DropUsage(options.Folder, Entries, IsUploadOfAnotherSilo);
    }

    /// <summary>Containers have the same path, each on a file system of its own.</summary>
    public string Identity => $"{Environment.MachineName} {Disk.Stat(Path.GetDirectoryName(options.Folder)!)?.Device} {options.Folder}";

    public long Quota => options.Quota;

    /// <summary>What an upload may take now.</summary>
    public long Room => Math.Max(0, Quota - usage.Measure().Bytes);

    /// <inheritdoc cref="DropUsage.Listings"/>
    public int Listings => usage.Listings;

    public List<DroppedFile> List() =>
    [
        .. usage.Recount()
            .Where(file => !file.Name.StartsWith('.'))
            .Select(file => new DroppedFile(file.Name, file.Size, file.Modified)),
    ];

    /// <summary>Null unless it is one of the files here, so no name leads anywhere else.</summary>
    public string? PathOf(string name)
    {
        if (name.StartsWith('.') || name.Contains('/') || !IsSafe())
        {
            return null;
        }

        // A link has another real path.
        var path = Path.Join(Disk.RealPath(options.Folder), name);
        return Disk.RealPath(path) == path && Disk.Stat(path) is { IsFile: true } ? path : null;
    }

    /// <summary>The result must be given to <see cref="TryPublish"/> or <see cref="Discard"/>.</summary>
    /// <exception cref="DropFullException">Nothing is left of it.</exception>
    public async Task<FileStream> ReceiveAsync(Stream content, CancellationToken cancel)
    {
        Directory.CreateDirectory(options.Folder, WholeFile.Private | UnixFileMode.UserExecute);
        if (!IsSafe())
        {
            throw new IOException($"{options.Folder} is a link, or another user's. Choose another folder with LADA_RAM_FOLDER");
        }

        var path = Path.Join(options.Folder, $"{ownUnfinished}{Guid.NewGuid():N}");
        FileStream file = null!;
        usage.Change(1, 0, () => file = new FileStream(
            path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0, FileOptions.DeleteOnClose));
        try
        {
            await CopyAsync(content, file, cancel);
            return file;
        }
        catch (Exception failure)
        {
            Discard(file);
            if (failure is IOException { HResult: Libc.NoSpace or Libc.OverQuota })
            {
                throw new DropFullException($"The file system of {options.Folder} is full, before the drop's quota is reached.");
            }

            throw;
        }
    }

    /// <summary>Gives a received file its name, and closes it.</summary>
    /// <returns>Null if the name is taken. The file is then still open.</returns>
    public DroppedFile? TryPublish(FileStream received, string name)
    {
        var path = Path.Join(options.Folder, name);
        var published = new DroppedFile(name, received.Length, Disk.Stat(received.SafeFileHandle).Modified);
        var isLinked = false;
        usage.Change(0, 0, () =>
        {
            // A second name, since renaming would replace a file that has just been given this one.
            isLinked = Libc.HardLink(FileNames.ToBytes(received.Name), FileNames.ToBytes(path)) == 0;
            if (isLinked)
            {
                received.Dispose();
            }
        });
        if (isLinked)
        {
            return published;
        }

        return Path.Exists(path) ? null : throw new IOException($"{name} cannot be stored in {options.Folder}");
    }

    /// <summary>Removes a received file, unless it has been published.</summary>
    public void Discard(FileStream received)
    {
        if (received.CanWrite)
        {
            usage.Change(-1, -received.Length, received.Dispose);
        }
    }

    public bool Delete(string name)
    {
        // Under the lock, two requests to delete one file are not both counted.
        lock (deleting)
        {
            if (PathOf(name) is not { } path || Disk.Stat(path) is not { } file)
            {
                return false;
            }

            usage.Change(-1, -file.Size, () => File.Delete(path));
            return true;
        }
    }

    /// <summary>Removes what a killed Lada has left. An upload that is under way holds a lock.</summary>
    public void Sweep()
    {
        var settled = DateTime.UtcNow.AddSeconds(-2);
        foreach (var file in usage.Recount().Where(file => IsUploadOfAnotherSilo(file) && file.Modified < settled))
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

        // The folder is measured again now and then, because other uploads fill it too.
        for (var allowance = 0L; await content.ReadAsync(buffer.Memory, cancel) is > 0 and var count; allowance -= count)
        {
            if (allowance < count && (allowance = Math.Min(Room, BytesPerCheck)) < count)
            {
                throw Full();
            }

            usage.Change(0, count, () => file.Write(buffer.Memory.Span[..count]));
        }

        var used = usage.Measure();
        if (used.Files > MostFiles)
        {
            throw new DropFullException($"The drop holds at most {MostFiles:N0} files. Delete some.");
        }

        if (used.Bytes > Quota)
        {
            throw Full();
        }
    }

    private bool IsUploadOfAnotherSilo(FolderEntry file) =>
        file.Name.StartsWith(Unfinished, StringComparison.Ordinal)
        && !file.Name.StartsWith(ownUnfinished, StringComparison.Ordinal);

    private bool IsSafe() => Disk.Stat(options.Folder) is { IsFolder: true } folder
        && (!options.IsOwn || (folder.Owner == Disk.Stat("/proc/self")?.Owner && new DirectoryInfo(options.Folder).LinkTarget is null));

    private List<FolderEntry> Entries() => IsSafe() ? Disk.List(options.Folder).FindAll(entry => entry.Kind == EntryKind.File) : [];
}
