namespace Lada.Grains.Platform.FileSystem;

/// <summary>
/// Takes in bytes whose number is not known beforehand: in memory while they are few, and then in a scratch file.
/// </summary>
internal sealed class Spool(CacheFolder cache) : IDisposable
{
    private const int MostInMemory = 2 << 20;

    public Stream Content { get; private set; } = new MemoryStream();

    public void Write(ReadOnlyMemory<byte> bytes)
    {
        if (Content is MemoryStream memory && memory.Length + bytes.Length > MostInMemory)
        {
            Content = ScratchFile.In(cache);
            memory.WriteTo(Content);
        }

        Content.Write(bytes.Span);
    }

    public byte[] ToArray()
    {
        var bytes = new byte[Content.Length];
        Content.Position = 0;
        Content.ReadExactly(bytes);
        return bytes;
    }

    public void Dispose() => Content.Dispose();
}
