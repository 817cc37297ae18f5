using System.Buffers;
using System.Collections.Frozen;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Lada.Grains.Files;
using Lada.Grains.Text;

namespace Lada.Grains.Youtube.Scanning;

/// <summary>
/// The few top-level fields of an info.json that Lada uses. The rest, most of the file, is skipped and never kept:
/// format addresses name the downloader.
/// </summary>
internal sealed partial class InfoJson
{
    public const int LargestFile = 256 << 20;

    private const int LargestPooledBuffer = 2 << 20;

    private static readonly FrozenSet<string> Wanted =
    [
        "_type", "acodec", "artist", "channel", "channel_follower_count", "channel_id", "chapters", "description", "duration", "entries",
        "epoch", "extractor", "extractor_key", "fulltitle", "height", "id", "like_count", "playlist", "playlist_channel", "playlist_channel_id",
        "playlist_id", "playlist_index", "playlist_title", "playlist_uploader", "release_date", "requested_formats", "tags", "timestamp",
        "title", "upload_date", "uploader", "uploader_id", "vcodec", "view_count", "webpage_url", "width",
    ];

    private static readonly JsonReaderOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private readonly Dictionary<string, JsonElement> fields = [];

    public JsonElement this[string name] =>
        Wanted.Contains(name) ? fields.GetValueOrDefault(name) : throw new ArgumentException($"{name} is not among the fields that are read.");

    /// <exception cref="InvalidDataException">The file is no info.json; the message says why.</exception>
    public static InfoJson Read(string path)
    {
        using var file = Disk.OpenRead(path);
        var size = RandomAccess.GetLength(file);
        if (size > LargestFile)
        {
            throw new InvalidDataException($"it is larger than {LargestFile >> 20} MB");
        }

        var pooled = size <= LargestPooledBuffer ? ArrayPool<byte>.Shared.Rent((int)size) : null;
        try
        {
            return Parse(Disk.Read(file, (pooled ?? new byte[size]).AsSpan(0, (int)size)));
        }
        finally
        {
            if (pooled is not null)
            {
                ArrayPool<byte>.Shared.Return(pooled);
            }
        }
    }

    public static InfoJson Parse(ReadOnlySpan<byte> bytes)
    {
        var json = TextFiles.ToUtf8(bytes);
        if (json.Trim(" \t\r\n\0"u8).IsEmpty)
        {
            throw new InvalidDataException("it is empty");
        }

        try
        {
            return ParseFields(json);
        }
        catch (JsonException)
        {
            return ParseWithPythonNumbers(json);
        }
    }

    // Python writes NaN and Infinity, which JSON does not have.
    private static InfoJson ParseWithPythonNumbers(ReadOnlySpan<byte> json)
    {
        var mended = StringOrPythonNumber().Replace(Encoding.UTF8.GetString(json), match => match.ValueSpan[0] == '"' ? match.Value : "null");
        try
        {
            return ParseFields(Encoding.UTF8.GetBytes(mended));
        }
        catch (JsonException fault)
        {
            throw new InvalidDataException($"it is cut short or no valid JSON, at line {fault.LineNumber + 1}, byte {fault.BytePositionInLine + 1}");
        }
    }

    private static InfoJson ParseFields(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json, Lenient);
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            throw new InvalidDataException("it holds no JSON object");
        }

        var info = new InfoJson();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = Encoding.UTF8.GetString(reader.ValueSpan);
            if (Wanted.Contains(name))
            {
                info.fields[name] = JsonElement.ParseValue(ref reader);
            }
            else
            {
                reader.Skip();
            }
        }

        return info["id"].Line() is null ? throw new InvalidDataException("it has no \"id\"") : info;
    }

    [GeneratedRegex("""
        "(?>[^"\\]+|\\.)*"?|NaN|-?Infinity
        """)]
    private static partial Regex StringOrPythonNumber();
}
