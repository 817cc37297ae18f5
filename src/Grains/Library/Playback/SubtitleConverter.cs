using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Library.Playback.Transcoding;
using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Extensions.Hosting;

namespace Lada.Grains.Library.Playback;

/// <summary>Gets at the subtitles and fonts that only ffmpeg can read.</summary>
internal sealed class SubtitleConverter(MediaSources sources, StreamCache cache, IHostApplicationLifetime lifetime) : IDisposable
{
    // It keeps nothing. Those who ask for one file's tracks at the same time share the work.
    private readonly Cache<string, bool> underWay = new(limit: 0);
    private readonly SemaphoreSlim longTurns = new(2);
    private readonly SemaphoreSlim shortTurns = new(2);

    /// <summary>A track of text inside a recording.</summary>
    /// <param name="keepsStyles">True gives an ASS track as it is, and false any track as WebVTT.</param>
    /// <returns>Its path in the cache.</returns>
    public async Task<string> ExtractAsync(MediaSource source, int index, bool keepsStyles, CancellationToken cancel)
    {
        var path = PathOf(source, new TextOutput(index, keepsStyles));
        if (!cache.Touch(path))
        {
            // The work goes on if the asker leaves, because a proxy may give up sooner than a large film has been read.
            var stopping = lifetime.ApplicationStopping;
            await underWay.GetAsync(source.Stamp, () => InTurnAsync(longTurns, () => ExtractAllAsync(source, stopping), stopping))
                .WaitAsync(cancel);
        }

        return path;
    }

    /// <summary>A font that is attached to a recording.</summary>
    /// <returns>Its path in the cache.</returns>
    public async Task<string> ExtractFontAsync(MediaSource source, int index, CancellationToken cancel)
    {
        var path = cache.PathOf(KeyOf(source), $"{index}.font");
        if (!cache.Touch(path))
        {
            var file = (await sources.FindFilesAsync([source.Input.Path]))[source.Input.Path];
            var font = await InTurnAsync(
                shortTurns,
                () => file.Disk.WatchAsync(stop => Ffmpeg.ExtractAttachmentAsync(file.RealPath, index, stop), file.RealPath, cancel),
                cancel);
            cache.Store(path, font);
        }

        return path;
    }

    /// <summary>The text of an ASS or SSA file. Its styles are lost.</summary>
    public Task<byte[]> FromAssAsync(string text, CancellationToken cancel) =>
        InTurnAsync(shortTurns, () => Ffmpeg.AssToVttAsync(text, cancel), cancel);

    public void Dispose()
    {
        longTurns.Dispose();
        shortTurns.Dispose();
    }

    private static string KeyOf(MediaSource source) => $"{source.Stamp}-subtitles";

    private static async Task<T> InTurnAsync<T>(SemaphoreSlim turns, Func<Task<T>> convert, CancellationToken cancel)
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

    private string PathOf(MediaSource source, TextOutput output) =>
        cache.PathOf(KeyOf(source), $"{output.Index}.{(output.KeepsStyles ? "ass" : "vtt")}");

    // A track is spread over its whole file, so all are taken out in the one reading.
    private async Task<bool> ExtractAllAsync(MediaSource source, CancellationToken cancel)
    {
        var file = (await sources.FindFilesAsync([source.Input.Path]))[source.Input.Path];
        List<TextOutput> outputs =
        [
            .. source.Subtitles.Where(track => track.IsText()).Select(track => new TextOutput(track.Index, KeepsStyles: false)),
            .. source.Subtitles.Where(track => track.IsStyledText()).Select(track => new TextOutput(track.Index, KeepsStyles: true)),
        ];
        await file.Disk.WatchAsync(
            stop => Ffmpeg.ExtractSubtitlesAsync(file.RealPath, outputs, (output, text) => cache.Store(PathOf(source, output), text), stop),
            file.RealPath,
            cancel);
        return true;
    }
}
