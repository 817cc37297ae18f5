using System.Buffers;
using System.Text;
using System.Text.Json;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Feeds;

/// <summary>Reads a ledger's file one entry at a time, since the notes of a long podcast can fill the memory.</summary>
internal sealed class LedgerReader : IDisposable
{
    private const int LargestValue = 16 << 20;

    private readonly string path;
    private readonly Stream file;
    private readonly JsonSplitter json;
    private readonly ArrayBufferWriter<byte> value = new();
    private readonly ArrayBufferWriter<byte> otherFields = new();

    public LedgerReader(string path)
    {
        this.path = path;
        file = TextFiles.OpenAsUtf8(new FileStream(Disk.OpenRead(path), FileAccess.Read));
        json = new JsonSplitter(file);
    }

    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    public IEnumerable<Entry?> ReadEntries()
    {
        using var entries = Walk().GetEnumerator();
        while (MoveNext(entries))
        {
            yield return entries.Current;
        }
    }

    /// <summary>The ledger without its entries, once those have been read.</summary>
    public Ledger ReadRest()
    {
        try
        {
            byte[] rest = [(byte)'{', .. otherFields.WrittenSpan, (byte)'}'];
            return JsonSerializer.Deserialize<Ledger>(TextFiles.ToUtf8(rest), Ledger.Layout)!;
        }
        catch (JsonException fault)
        {
            throw Damaged($"the field {fault.Path?.TrimStart('$', '.')}");
        }
    }

    public InvalidDataException Damaged(string cause) =>
        new($"{path} is damaged ({cause}). Mend it, restore it from a backup, or move it away.");

    public void Dispose() => file.Dispose();

    private IEnumerable<Entry?> Walk()
    {
        if (!json.TryEnterObject())
        {
            throw new InvalidDataException("it holds no JSON object");
        }

        while (json.NextProperty() is { } name)
        {
            if (name.Equals(nameof(Ledger.Entries), StringComparison.OrdinalIgnoreCase) && json.TryEnterArray())
            {
                while (json.NextItem())
                {
                    value.ResetWrittenCount();
                    CopyValue(value);
                    yield return ParseEntry();
                }
            }
            else
            {
                Encoding.UTF8.GetBytes($"\"{name}\":", otherFields);
                CopyValue(otherFields);
                otherFields.Write(","u8);
            }
        }

        if (!json.IsAtEnd)
        {
            throw new InvalidDataException($"line {json.Line}");
        }
    }

    private Entry? ParseEntry()
    {
        try
        {
            return JsonSerializer.Deserialize<Entry>(TextFiles.ToUtf8(value.WrittenSpan), Ledger.Layout);
        }
        catch (JsonException fault)
        {
            var firstLine = json.Line - value.WrittenSpan.Count((byte)'\n');
            throw new InvalidDataException($"line {firstLine + fault.LineNumber}");
        }
    }

    private void CopyValue(ArrayBufferWriter<byte> target)
    {
        if (!json.TryCopyValue(target, LargestValue - target.WrittenCount))
        {
            throw new InvalidDataException(
                $"the value that ends at line {json.Line} is larger than {LargestValue >> 20} MB");
        }
    }

    private bool MoveNext(IEnumerator<Entry?> entries)
    {
        try
        {
            return entries.MoveNext();
        }
        catch (InvalidDataException fault)
        {
            throw Damaged(fault.Message);
        }
    }
}
