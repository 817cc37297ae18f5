using System.Security.Cryptography;
using Lada.Grains.Platform.Processes;

namespace Lada.Grains.Platform.FileSystem;

/// <param name="Status">The file's, from before it was read.</param>
/// <param name="IsSteady">False if it has changed while it was read, so that the checksum means nothing.</param>
internal sealed record HashedFile(string Sha256, FileStatus Status, bool IsSteady);

/// <summary>Works out the SHA-256 of one file after another, at idle priority. One thread reads while the other hashes.</summary>
internal sealed class FileHasher : IDisposable
{
    // With longer chunks a photo would be read and hashed one after the other, and a page could wait for a chunk's whole hashing.
    private const int ChunkLength = 1 << 20;

    private readonly LowPriorityScheduler threads = LowPriorityScheduler.Idle(threads: 2);
    private readonly Memory<byte>[] buffers = [UncachedFile.NewBuffer(ChunkLength), UncachedFile.NewBuffer(ChunkLength)];

    /// <summary>Is told of each chunk's length, and says how long to pause after it.</summary>
    public Func<int, TimeSpan> Pace { get; init; } = _ => TimeSpan.Zero;

    /// <exception cref="IOException">The file cannot be read.</exception>
    public Task<HashedFile> HashAsync(string realPath, CancellationToken cancel) => RunAsync(() => Hash(realPath, cancel));

    /// <summary>Runs other reading at the same priority.</summary>
    public Task<T> RunAsync<T>(Func<T> work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.None, threads);

    public void Dispose() => threads.Dispose();

    private HashedFile Hash(string realPath, CancellationToken cancel)
    {
        using var file = new UncachedFile(realPath);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var before = file.Status;
        long offset = 0;
        var length = file.Read(buffers[0].Span, offset);
        for (var turn = 0; length > 0; turn++)
        {
            var chunk = buffers[turn % 2][..length];
            offset += length;
            var next = offset < before.Size ? ReadAsync(file, buffers[(turn + 1) % 2], offset) : Task.FromResult(0);
            hash.AppendData(chunk.Span);
            length = next.GetAwaiter().GetResult();
            Pause(Pace(chunk.Length), cancel);
        }

        var after = file.Status;
        var isSteady = after.Size == before.Size && after.Modified == before.Modified;
        if (isSteady && offset != before.Size)
        {
            throw new IOException($"The disk has given {offset:N0} of its {before.Size:N0} bytes");
        }

        return new HashedFile(Convert.ToHexStringLower(hash.GetHashAndReset()), before, isSteady);
    }

    private Task<int> ReadAsync(UncachedFile file, Memory<byte> buffer, long offset) => RunAsync(() => file.Read(buffer.Span, offset));

    private static void Pause(TimeSpan length, CancellationToken cancel)
    {
        if (length > TimeSpan.Zero)
        {
            cancel.WaitHandle.WaitOne(length);
        }

        cancel.ThrowIfCancellationRequested();
    }
}
