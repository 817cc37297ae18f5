using System.Buffers;
using System.Text;
using Lada.Grains.Features.Youtube.Comments;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>Streams a large info.json, and makes a small one of the parts that Lada keeps.</summary>
internal sealed class InfoJsonExcerpt(Stream utf8)
{
    /// <summary>Room for the ids of a playlist with some 300,000 videos.</summary>
    public const int Largest = 16 << 20;

    // Both are well above what is kept of a description, of tags and of chapters.
    private const int LongestString = 1 << 20;
    private const int MostItems = 10_000;

    private static readonly string[] FieldsOfEntries = ["id", "_type", "ie_key"];

    private readonly JsonSplitter json = new(utf8);
    private readonly ArrayBufferWriter<byte> excerpt = new();

    /// <exception cref="InvalidDataException">The file is no info.json; the message says why.</exception>
    public ReadOnlyMemory<byte> Read(Func<string, bool> isWanted)
    {
        if (!json.TryEnterObject())
        {
            throw new InvalidDataException("it holds no JSON object");
        }

        CopyProperties(isWanted, CopyField);
        return excerpt.WrittenMemory;
    }

    // The excerpt has a comma after every member, which its reader allows.
    private void CopyProperties(Func<string, bool> isWanted, Action<string> copyValue)
    {
        excerpt.Write("{"u8);
        while (json.NextProperty() is { } name)
        {
            if (!isWanted(name))
            {
                json.SkipValue();
                continue;
            }

            Encoding.UTF8.GetBytes($"\"{name}\":", excerpt);
            copyValue(name);
            excerpt.Write(","u8);
        }

        excerpt.Write("}"u8);
    }

    private void CopyField(string name)
    {
        if (name == CommentJson.ListField)
        {
            NoteComments();
            return;
        }

        if (!json.TryEnterArray())
        {
            CopyValue();
            return;
        }

        excerpt.Write("["u8);
        for (var count = 0; json.NextItem(); count++)
        {
            if (name != "entries" && count >= MostItems)
            {
                json.SkipValue();
                continue;
            }

            // A playlist's entry can be a video's whole info.json.
            if (name == "entries" && json.TryEnterObject())
            {
                CopyProperties(FieldsOfEntries.Contains, _ => CopyValue());
            }
            else
            {
                CopyValue();
            }

            excerpt.Write(","u8);
        }

        excerpt.Write("]"u8);
    }

    // A scan needs to know only whether there are any, so one empty comment stands for all of them.
    private void NoteComments()
    {
        var hasAny = false;
        if (json.TryEnterArray())
        {
            while (json.NextItem())
            {
                json.SkipValue();
                hasAny = true;
            }
        }
        else
        {
            json.SkipValue();
        }

        excerpt.Write(hasAny ? "[{}]"u8 : "[]"u8);
    }

    private void CopyValue()
    {
        if (json.IsAtString)
        {
            json.CopyStringStart(excerpt, LongestString);
        }
        else if (!json.TryCopyValue(excerpt, Largest - excerpt.WrittenCount))
        {
            throw TooLarge();
        }

        if (excerpt.WrittenCount > Largest)
        {
            throw TooLarge();
        }
    }

    private static InvalidDataException TooLarge() =>
        new($"the fields that Lada reads are larger than {Largest >> 20} MB");
}
