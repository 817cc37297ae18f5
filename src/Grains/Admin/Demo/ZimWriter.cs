using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;

namespace Lada.Grains.Admin.Demo;

/// <summary>Writes a small ZIM file, with one unpacked cluster and no search index, so that the demo needs no other program.</summary>
internal sealed class ZimWriter
{
    private const int HeaderSize = 80;
    private const string Html = "text/html";

    private readonly List<Entry> entries = [];

    /// <param name="language">Three letters.</param>
    public ZimWriter(string title, string language, string description, string date)
    {
        (string Name, string Value)[] facts = [("Title", title), ("Language", language), ("Description", description), ("Date", date)];
        entries.AddRange(facts.Select(fact => new Entry('M', fact.Name, fact.Name, "text/plain", Encoding.UTF8.GetBytes(fact.Value))));
    }

    /// <summary>The first one is the main page.</summary>
    public ZimWriter Add(string path, string title, string text, string type = Html)
    {
        entries.Add(new Entry('C', path, title, type, Encoding.UTF8.GetBytes(text)));
        return this;
    }

    public ZimWriter WithIcon(byte[] png)
    {
        entries.Add(new Entry('M', "Illustration_48x48@1", "Illustration_48x48@1", "image/png", png));
        return this;
    }

    [SuppressMessage("Security", "CA5351", Justification = "The format's checksum is MD5.")]
    public byte[] ToBytes()
    {
        var counter = Encoding.UTF8.GetBytes($"{Html}={entries.Count(entry => entry.Type == Html)}");
        var sorted = entries.Append(new Entry('M', "Counter", "Counter", "text/plain", counter))
            .OrderBy(entry => entry.Space + entry.Path, StringComparer.Ordinal)
            .ToList();
        var types = sorted.Select(entry => entry.Type).Distinct().ToList();
        using var file = new MemoryStream();
        using var writer = new BinaryWriter(file);
        file.Position = HeaderSize;
        writer.Write(Encoding.UTF8.GetBytes(string.Concat(types.Select(type => type + '\0')) + '\0'));

        var cluster = file.Position;
        WriteCluster(writer, sorted);
        var places = sorted.Select((entry, blob) => WriteEntry(writer, entry, types.IndexOf(entry.Type), blob)).ToList();
        var byPath = file.Position;
        places.ForEach(writer.Write);
        var byTitle = file.Position;
        sorted.Index().OrderBy(one => one.Item.Space + one.Item.Title, StringComparer.Ordinal).ToList()
            .ForEach(one => writer.Write(one.Index));
        var clusters = file.Position;
        writer.Write(cluster);

        var (end, id) = (file.Position, MD5.HashData(file.ToArray()));
        file.Position = 0;
        writer.Write([.. "ZIM\u0004"u8, 6, 0, 1, 0, .. id]);
        Array.ForEach([sorted.Count, 1], writer.Write);
        Array.ForEach([byPath, byTitle, clusters, HeaderSize], writer.Write);
        Array.ForEach([sorted.IndexOf(entries.First(entry => entry.Space == 'C')), -1], writer.Write);
        writer.Write(end);
        return [.. file.ToArray(), .. MD5.HashData(file.ToArray())];
    }

    private static void WriteCluster(BinaryWriter writer, List<Entry> blobs)
    {
        const byte Unpacked = 1;
        writer.Write(Unpacked);
        var offset = (blobs.Count + 1) * sizeof(int);
        foreach (var blob in blobs)
        {
            writer.Write(offset);
            offset += blob.Content.Length;
        }

        writer.Write(offset);
        blobs.ForEach(blob => writer.Write(blob.Content));
    }

    private static long WriteEntry(BinaryWriter writer, Entry entry, int type, int blob)
    {
        var place = writer.BaseStream.Position;
        writer.Write((short)type);
        writer.Write([0, (byte)entry.Space]);
        var (revision, cluster) = (0, 0);
        Array.ForEach([revision, cluster, blob], writer.Write);
        writer.Write(Encoding.UTF8.GetBytes($"{entry.Path}\0{entry.Title}\0"));
        return place;
    }

    private sealed record Entry(char Space, string Path, string Title, string Type, byte[] Content);
}
