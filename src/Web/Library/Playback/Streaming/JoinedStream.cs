using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Win32.SafeHandles;

namespace Lada.Web.Library.Playback.Streaming;

/// <summary>Reads pieces of files as one file.</summary>
/// <param name="pieces">With their paths on disk.</param>
internal sealed class JoinedStream(List<Piece> pieces) : Stream
{
    // The first is opened at once, so that a file that cannot be read is known before the answer begins.
    private readonly Dictionary<string, SafeFileHandle> files = new() { [pieces[0].Path] = Disk.OpenRead(pieces[0].Path) };

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = pieces.Sum(piece => piece.Length);

    public override long Position { get; set; }

    public override int Read(byte[] buffer, int offset, int count)
    {
        var within = Position;
        foreach (var piece in pieces)
        {
            if (within < piece.Length)
            {
                var file = files.TryGetValue(piece.Path, out var open) ? open : files[piece.Path] = Disk.OpenRead(piece.Path);
                var space = buffer.AsSpan(offset, (int)Math.Min(count, piece.Length - within));
                var read = Disk.Read(file, space, piece.Offset + within).Length;
                Position += read;
                return read;
            }

            within -= piece.Length;
        }

        return 0;
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        files.Values.ToList().ForEach(file => file.Dispose());
        base.Dispose(disposing);
    }
}
