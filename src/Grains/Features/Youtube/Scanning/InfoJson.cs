using System.Buffers;
using System.Collections.Frozen;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Lada.Grains.Features.Youtube.Comments;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>
/// The few top-level fields of an info.json that Lada uses. The rest, most of the file, is skipped and never kept:
/// format addresses name the downloader.
/// </summary>
internal sealed partial class InfoJson
{
    public const int LargestFile = 256 << 20;

    /// <summary>Lada's own fields, for a video that its site no longer has.</summary>
    public const string RemovedAt = "_removed_at", RemovedBecause = "_removed_because";

    public const int LargestReadWhole = 1 << 20;

    // The excerpt's buffer doubles as it grows. Parsed, a playlist's is copied, indexed, and made into entries.
    private const long MemoryPerByteCopied = 3;
    private const long MemoryPerByteParsed = 20;

    // The shared pool would keep a buffer of each size on each thread.
    private static readonly ArrayPool<byte> Buffers = ArrayPool<byte>.Create(LargestReadWhole, maxArraysPerBucket: 8);

    private static readonly FrozenDictionary<string, int> Places = new[]
    {
        "_type", "acodec", "artist", "channel", "channel_follower_count", "channel_id", "chapters", "description", "duration", "entries",
        "epoch", "extractor", "extractor_key", "fulltitle", "height", "id", "like_count", "playlist",
        "playlist_channel", "playlist_channel_id",
        "playlist_id", "playlist_index", "playlist_title", "playlist_uploader", "release_date", "requested_formats", "tags", "timestamp",
        "title", "upload_date", "uploader", "uploader_id", "vcodec", "view_count", "webpage_url", "width",
        RemovedAt, RemovedBecause,
    }.Index().ToFrozenDictionary(field => field.Item, field => field.Index);

    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private readonly JsonElement[] fields = new JsonElement[Places.Count];

    /// <summary>What a site can change after the download. The rest is about the file, or says which video it is.</summary>
    public static IReadOnlyList<string> Changeable { get; } =
        ["title", "description", "tags", "chapters", "view_count", "like_count", "channel", "uploader", RemovedAt, RemovedBecause];

    /// <summary>True if its list of comments is not empty. The comments themselves are skipped.</summary>
    public bool HasComments { get; private init; }

    /// <summary>The name must be one of those above.</summary>
    public JsonElement this[string name] => fields[Places[name]];

    /// <exception cref="InvalidDataException">The file is no info.json; the message says why.</exception>
    public static InfoJson Read(string path)
    {
        using var file = Disk.OpenRead(path);
        var size = Disk.Stat(file).Size;
        return size > LargestReadWhole ? ParseExcerpt(ExcerptOf(file, size).Span) : ReadWhole(file, size);
    }

    /// <summary>The same within the memory budget. A large file's reservation keeps what its fields take.</summary>
    /// <exception cref="NotEnoughMemoryException">Its fields do not fit.</exception>
    public static async Task<InfoJson> ReadAsync(string path, MemoryBudget.Reservation memory, CancellationToken cancel)
    {
        using var file = Disk.OpenRead(path);
        var size = Disk.Stat(file).Size;
        if (size <= LargestReadWhole)
        {
            return ReadWhole(file, size);
        }

        var before = memory.Bytes;
        await memory.AddAsync(MemoryPerByteCopied * Math.Min(size, InfoJsonExcerpt.Largest), cancel);
        var excerpt = ExcerptOf(file, size);
        memory.ShrinkTo(before + (MemoryPerByteCopied * excerpt.Length));
        await memory.AddAsync(MemoryPerByteParsed * excerpt.Length, cancel);
        return ParseExcerpt(excerpt.Span);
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
            return ParseFields(json, trustBrackets: true);
        }
        catch (JsonException)
        {
            return ParseCarefully(json);
        }
    }

    /// <summary>All of yt-dlp's JSON, and not only the fields above; null if it is none.</summary>
    public static JsonElement? ParseWhole(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonElement.Parse(JsonFields.WithoutHalfCharacters(WithoutPythonNumbers(json)));
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Takes over what the site has said since. What that leaves out stays.</summary>
    public InfoJson UpdateFrom(InfoJson newer)
    {
        foreach (var name in Changeable.Where(name => newer[name].Line() is not null || newer[name].Items().Any()))
        {
            fields[Places[name]] = newer[name];
        }

        return this;
    }

    private static InfoJson ReadWhole(SafeFileHandle file, long size)
    {
        var buffer = Buffers.Rent(LargestReadWhole);
        try
        {
            return Parse(Disk.Read(file, buffer.AsSpan(0, (int)size)));
        }
        finally
        {
            Buffers.Return(buffer);
        }
    }

    private static ReadOnlyMemory<byte> ExcerptOf(SafeFileHandle file, long size)
    {
        if (size > LargestFile)
        {
            throw new InvalidDataException($"it is larger than {LargestFile >> 20} MB");
        }

        using var stream = TextFiles.OpenAsUtf8(new FileStream(file, FileAccess.Read));
        return new InfoJsonExcerpt(stream).Read(name => Places.ContainsKey(name) || name == CommentJson.ListField);
    }

    private static InfoJson ParseExcerpt(ReadOnlySpan<byte> excerpt)
    {
        try
        {
            return Parse(excerpt);
        }
        catch (InvalidDataException fault) when (fault.InnerException is JsonException)
        {
            // A place in the excerpt is no place in the file.
            throw new InvalidDataException("one of the fields that Lada reads is no valid JSON");
        }
    }

    // Python writes NaN and Infinity, which JSON does not have.
    private static string WithoutPythonNumbers(ReadOnlySpan<byte> json) =>
        StringOrPythonNumber().Replace(Encoding.UTF8.GetString(json), match => match.ValueSpan[0] == '"' ? match.Value : "null");

    // For any other fault than Python's numbers, this finds the exact place.
    private static InfoJson ParseCarefully(ReadOnlySpan<byte> json)
    {
        try
        {
            return ParseFields(Encoding.UTF8.GetBytes(WithoutPythonNumbers(json)), trustBrackets: false);
        }
        catch (JsonException fault)
        {
            throw new InvalidDataException(
                $"it is cut short or no valid JSON, at line {fault.LineNumber + 1}, byte {fault.BytePositionInLine + 1}",
                fault);
        }
    }

    private static InfoJson ParseFields(ReadOnlySpan<byte> json, bool trustBrackets)
    {
        var reader = new Utf8JsonReader(json, Lenient);
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            throw new InvalidDataException("it holds no JSON object");
        }

        // The wanted values are copied into one small array, and parsed together.
        var (kept, places) = (new List<byte>(2048) { (byte)'[' }, new List<int>(Places.Count));
        Span<char> name = stackalloc char[64];
        var hasComments = false;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var nameLength = Encoding.UTF8.TryGetChars(reader.ValueSpan, name, out var written) ? written : 0;
            reader.Read();
            if (Places.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name[..nameLength], out var place))
            {
                var start = (int)reader.TokenStartIndex;
                reader.Skip();
                kept.AddRange(json[start..(int)reader.BytesConsumed]);
                kept.Add((byte)',');
                places.Add(place);
                continue;
            }

            hasComments |= name[..nameLength] is CommentJson.ListField && IsAtFilledArray(reader);
            if (trustBrackets && reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
            {
                // The reader carries on at the closing bracket, as if there were nothing between the two.
                json = json[(int)reader.TokenStartIndex..];
                json = JsonSkipping.LengthOfContainer(json) is > 0 and var length ? json[(length - 1)..] : [];
                reader = new Utf8JsonReader(json, isFinalBlock: true, reader.CurrentState);
            }

            reader.Skip();
        }

        kept.Add((byte)']');
        var values = JsonElement.Parse(
            CollectionsMarshal.AsSpan(kept),
            new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        var info = new InfoJson { HasComments = hasComments };
        foreach (var (place, value) in places.Zip(values.EnumerateArray()))
        {
            info.fields[place] = value;
        }

        return info["id"].Line() is null ? throw new InvalidDataException("it has no \"id\"") : info;
    }

    // The reader is a copy, so the caller's stays where it is.
    private static bool IsAtFilledArray(Utf8JsonReader reader) =>
        reader.TokenType == JsonTokenType.StartArray && reader.Read() && reader.TokenType != JsonTokenType.EndArray;

    [GeneratedRegex("""
        "(?>[^"\\]+|\\.)*"?|NaN|-?Infinity
        """)]
    private static partial Regex StringOrPythonNumber();
}
