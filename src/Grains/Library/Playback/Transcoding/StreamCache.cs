using Lada.Grains.Platform.FileSystem;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>What has been made for players: segments, previews and subtitles. Past the cap, what was used longest ago is deleted.</summary>
internal sealed class StreamCache(CacheFolder cache, StreamingOptions options, TimeProvider time, ILogger<StreamCache> log)
{
    public const string Initialization = "init.mp4";

    /// <summary>Raise it when segments come out differently, so that old and new ones are never mixed.</summary>
    private const string Version = "v1";

    // Whoever has asked for a file has yet to open it, and one that is being written is touched more often than this.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestWrite = TimeSpan.FromHours(1);

    private readonly Lock gate = new();
    private long? measured;
    private long addedSince;
    private Task trimming = Task.CompletedTask;

    public string Folder => Path.Join(cache.Path, "streams");

    // Other silos write to the folder too, so it is measured again after each twentieth of the cap.
    private bool IsDue => measured is null || measured + addedSince > options.CacheBytes || addedSince > options.CacheBytes / 20;

    public static string NameOf(StreamJob job, int segment) => $"{segment}.{job.Rendition.Extension()}";

    public string PathOf(string key, string name) => Path.Join(Folder, $"{key}-{Version}", name);

    /// <summary>A new name beside a file, under which it is written.</summary>
    public static string TemporaryPathFor(string path)
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return Path.Join(folder.FullName, $".{Guid.NewGuid():N}.tmp");
    }

    /// <summary>Marks a file as just used.</summary>
    /// <returns>False if it is not there.</returns>
    public bool Touch(string path)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        try
        {
            File.SetLastWriteTimeUtc(path, time.GetUtcNow().UtcDateTime);
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // It may have been trimmed just now, or belong to a silo that runs as another user.
            return File.Exists(path);
        }
    }

    public void Store(string path, ReadOnlySpan<byte> content)
    {
        WholeFile.Write(path, content);
        NoteAdded(content.Length);
    }

    /// <summary>Gives a finished file its name.</summary>
    public void Publish(FileStream written, string path)
    {
        // After a power cut, a file that was renamed before it was flushed can be empty, and would stay so.
        written.Flush(flushToDisk: true);
        File.Move(written.Name, path, overwrite: true);
        NoteAdded(written.Length);
    }

    private void NoteAdded(long bytes)
    {
        lock (gate)
        {
            addedSince += bytes;
            if (IsDue && trimming.IsCompleted)
            {
                trimming = Task.Run(TrimAsync);
            }
        }
    }

    private async Task TrimAsync()
    {
        var isDue = true;
        while (isDue)
        {
            lock (gate)
            {
                addedSince = 0;
            }

            var left = TryTrim();
            await Task.Delay(Grace, time);
            lock (gate)
            {
                measured = left ?? 0;
                isDue = IsDue;
            }
        }
    }

    private long? TryTrim()
    {
        try
        {
            return Trim();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Anyone may delete the cache, also in the middle of this.
            var level = failure is DirectoryNotFoundException or FileNotFoundException ? LogLevel.Debug : LogLevel.Warning;
            log.Log(level, "The cache of streams could not be trimmed: {Reason}", failure.Message);
            return null;
        }
    }

    /// <returns>The size of what is left.</returns>
    private long Trim()
    {
        var now = time.GetUtcNow().UtcDateTime;
        var root = new DirectoryInfo(Folder);
        var files = root.EnumerateFiles("*", SearchOption.AllDirectories).Where(file => file.Exists).ToList();
        var total = files.Where(file => file.Extension != ".tmp").Sum(file => file.Length);

        // Going well below the cap leaves some time until the next round.
        var target = total > options.CacheBytes ? options.CacheBytes * 9 / 10 : total;
        foreach (var file in files.OrderBy(file => file.LastWriteTimeUtc))
        {
            var age = now - file.LastWriteTimeUtc;
            if (file.Extension == ".tmp")
            {
                if (age > LongestWrite)
                {
                    file.Delete();
                }
            }
            else if (total > target && age > Grace)
            {
                total -= file.Length;
                file.Delete();
            }
        }

        foreach (var folder in root.EnumerateDirectories())
        {
            if (now - folder.LastWriteTimeUtc > LongestWrite && !folder.EnumerateFileSystemInfos().Any())
            {
                folder.Delete();
            }
        }

        return total;
    }
}
