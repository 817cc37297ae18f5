using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;

namespace Lada.Tests.Platform.Cluster.Drill;

/// <summary>Gives /N.bin in pieces over half a second, so that faults meet downloads half-way.</summary>
internal sealed class SlowSite(string address, TestArchive archive) : LoopbackSite(address: address)
{
    public const int Size = 200_000;

    private const int Piece = Size / 5;

    private long sent;

    public long BytesSent => Interlocked.Read(ref sent);

    /// <summary>The files that were asked for although the archive had them.</summary>
    public ConcurrentBag<string> AskedAgain { get; } = [];

    public static byte[] ContentOf(string name) => Noise(Size, int.Parse(Path.GetFileNameWithoutExtension(name), null));

    protected override async Task OtherwiseAsync(HttpContext http)
    {
        var name = http.Request.Path.Value![1..];
        if (System.IO.File.Exists(archive[$"downloads/{name}"]))
        {
            AskedAgain.Add(name);
        }

        var (content, from) = (ContentOf(name), (int)(http.Request.GetTypedHeaders().Range?.Ranges.Single().From ?? 0));
        http.Response.Headers.ETag = TagOf(content);
        http.Response.StatusCode = from == 0 ? 200 : from < Size ? 206 : 416;
        http.Response.Headers.ContentRange = from == 0 ? null : $"bytes {(from < Size ? $"{from}-{Size - 1}" : "*")}/{Size}";
        http.Response.ContentLength = Size - from;
        foreach (var piece in content[from..].Chunk(Piece))
        {
            await Task.Delay(100, http.RequestAborted);
            await http.Response.Body.WriteAsync(piece);
            Interlocked.Add(ref sent, piece.Length);
        }
    }
}
