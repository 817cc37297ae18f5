using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Playback;

/// <summary>Makes WebVTT of the subtitles that only ffmpeg can read.</summary>
internal sealed class SubtitleConverter : IDisposable
{
    private const long MostBytesKept = 8 << 20;

    // A track is spread over its whole file, so taking it out is worth doing once, and for few files at a time.
    private readonly Cache<(string Path, DateTime Modified, int Index), byte[]> extracted = new(MostBytesKept, text => text.Length);
    private readonly SemaphoreSlim turns = new(2);

    /// <summary>A track inside a media file.</summary>
    public Task<byte[]> ExtractAsync(ArchiveEntry file, int index, CancellationToken cancel)
    {
        return extracted.GetAsync((file.RealPath, file.Status.Modified, index), () => InTurnAsync(WatchedAsync, cancel));

        Task<byte[]> WatchedAsync() =>
            file.Disk.WatchAsync(stop => Ffmpeg.ExtractSubtitlesAsync(file.RealPath, index, stop), file.RealPath, cancel);
    }

    /// <summary>The text of an ASS or SSA file. Its styles are lost.</summary>
    public Task<byte[]> FromAssAsync(string text, CancellationToken cancel) =>
        InTurnAsync(() => Ffmpeg.AssToVttAsync(text, cancel), cancel);

    public void Dispose() => turns.Dispose();

    private async Task<byte[]> InTurnAsync(Func<Task<byte[]>> convert, CancellationToken cancel)
    {
        await turns.WaitAsync(cancel);
        try
        {
            return await convert();
        }
        finally
        {
            turns.Release();
        }
    }
}
