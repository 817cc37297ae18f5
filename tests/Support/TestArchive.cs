using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using SkiaSharp;

namespace Lada.Tests.Support;

/// <summary>Puts files into an archive.</summary>
internal sealed class TestArchive(string root)
{
    public const string Channel = "UCaaaaaaaaaaaaaaaaaaaaaa";

    private static readonly ConcurrentDictionary<string, Lazy<Task<byte[]>>> Made = [];

    private int padding;

    public string Root => root;

    public string this[string path] => Path.Join(root, path);

    /// <summary>A real file of the kind that the extension names: green, with a tone.</summary>
    public static Task<byte[]> MediaAsync(string extension, int seconds = 2, params string[] options) =>
        Made.GetOrAdd($"{extension} {seconds} {string.Join(' ', options)}", _ => new Lazy<Task<byte[]>>(async () =>
        {
            await using var folder = new TempFolder();
            string[] picture = extension is ".mp3" or ".m4a" or ".opus"
                ? []
                : ["-f", "lavfi", "-i", "color=0x00c000:size=160x90:rate=10", "-g", "5"];
            await Shell.RunAsync(["ffmpeg", "-v", "error", "-f", "lavfi", "-i", "sine", .. picture, "-t", $"{seconds}", .. options,
                folder["made" + extension]]);
            return await File.ReadAllBytesAsync(folder["made" + extension]);
        })).Value;

    public static byte[] Picture(int width, int height, SKColor colour, SKEncodedImageFormat format)
    {
        using var bitmap = new SKBitmap(width, height);
        bitmap.Erase(colour);
        return bitmap.Encode(format, 95).ToArray();
    }

    /// <summary>A YouTube video's info.json, with the given fields added or replaced.</summary>
    public static string Info(string id, object? fields = null)
    {
        var info = new JsonObject
        {
            ["id"] = id,
            ["title"] = $"Title of {id}",
            ["extractor"] = "youtube",
            ["channel_id"] = Channel,
            ["channel"] = "Channel A",
            ["upload_date"] = "20200102",
            ["duration"] = 600,
            ["width"] = 1280,
            ["height"] = 720,
        };
        foreach (var (name, value) in JsonSerializer.SerializeToNode(fields ?? new { })!.AsObject())
        {
            info[name] = value?.DeepClone();
        }

        return info.ToJsonString();
    }

    public void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public void Write(string path, byte[] content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[path])!);
        File.WriteAllBytes(this[path], content);
    }

    public async Task AddMediaAsync(string path, int seconds = 2, params string[] options) =>
        Write(path, await MediaAsync(Path.GetExtension(path).ToLowerInvariant(), seconds, options));

    /// <summary>Videos that differ in their bytes, as real ones do.</summary>
    public async Task AddDistinctAsync(params string[] paths)
    {
        foreach (var path in paths)
        {
            Write(path, [.. await MediaAsync(Path.GetExtension(path).ToLowerInvariant()), .. new byte[Interlocked.Increment(ref padding)]]);
        }
    }

    public void Move(string from, string to)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[to])!);
        Directory.Move(this[from], this[to]);
    }

    /// <summary>A video with its info.json; by default youtube/{channel}/{id}.mkv.</summary>
    public async Task<string> AddVideoAsync(string id, object? fields = null, string? path = null)
    {
        path ??= $"youtube/{Channel}/{id}.mkv";
        await AddMediaAsync(path);
        Write(Path.ChangeExtension(path, ".info.json"), Info(id, fields));
        return path;
    }

    /// <summary>Every name with its size and time, to show that nothing was touched.</summary>
    public Task<string> ListingAsync() => Shell.RunAsync("sh", "-c", "find \"$0\" -printf '%p %s %T@\\n' 2>/dev/null | sort", root);
}
