using System.Buffers;
using System.Text.Json;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Comments;

/// <summary>Streams the comments out of a file of any size. What comes before a damaged place is kept.</summary>
internal sealed class CommentReader
{
    /// <summary>In bytes. This is room for some 80,000 comments of the usual length.</summary>
    public const long MostMemory = 48 << 20;

    // The longest text fits into this even if each of its characters is escaped.
    private const int LargestComment = 256 << 10;

    private readonly JsonSplitter json;
    private readonly ArrayBufferWriter<byte> copy = new();
    private readonly List<Comment> comments = [];
    private long memory;

    private CommentReader(Stream utf8) => json = new JsonSplitter(utf8);

    /// <param name="file">An info.json, or Lada's own file of comments.</param>
    public static CommentThreads Read(Stream file)
    {
        using var utf8 = TextFiles.OpenAsUtf8(file);
        var reader = new CommentReader(utf8);
        var caveat = reader.ReadAll();
        return new CommentThreads(reader.comments, caveat);
    }

    private string? ReadAll()
    {
        try
        {
            EnterList();
            for (var position = 0; json.NextItem(); position++)
            {
                if (memory > MostMemory)
                {
                    return "There are more comments than Lada can show. These are the first ones in the file.";
                }

                ReadOne(position);
            }

            return null;
        }
        catch (InvalidDataException fault)
        {
            return $"Some comments may be lacking, because their file is damaged: {fault.Message}.";
        }
    }

    private void EnterList()
    {
        if (!json.TryEnterObject())
        {
            throw new InvalidDataException("it holds no JSON object");
        }

        while (json.NextProperty() is { } name)
        {
            if (name == CommentJson.ListField && json.TryEnterArray())
            {
                return;
            }

            json.SkipValue();
        }

        throw new InvalidDataException("it has no list of comments");
    }

    private void ReadOne(int position)
    {
        DiskCall.NoteProgress();
        copy.ResetWrittenCount();
        if (json.TryCopyValue(copy, LargestComment) && CommentJson.Read(Parse(copy.WrittenSpan), position) is { } comment)
        {
            comments.Add(comment);
            memory += CommentThreads.MemoryOf(comment);
        }
    }

    // The lenient parser is much slower, and is needed only for Python's NaN.
    private static JsonElement Parse(ReadOnlySpan<byte> comment)
    {
        try
        {
            return JsonElement.Parse(TextFiles.ToUtf8(comment));
        }
        catch (JsonException)
        {
            return InfoJson.ParseWhole(comment) ?? default;
        }
    }
}
