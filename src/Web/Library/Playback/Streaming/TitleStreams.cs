using Lada.Grains.Library.Playback.Discs;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Web.Library.Roots;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Library.Playback.Streaming;

/// <summary>Serves a DVD's title as one MPEG stream, since no player opens a disc over HTTP.</summary>
internal static class TitleStreams
{
    public static async Task<IResult> AnswerAsync(ArchiveFiles archive, DiscTitle title)
    {
        var files = await Task.WhenAll(title.Pieces.Select(piece => archive.ResolveAsync(piece.Path)));
        if (files.Zip(title.Pieces).Any(file => file.First is null
            || file.First.Status.Size < file.Second.Offset + file.Second.Length))
        {
            return Failure.NotFound(
                "The disc's files are gone or have changed. Is its disk mounted? If so, scan again.");
        }

        var disk = files[0]!.Disk;
        var pieces = title.Pieces.Zip(files, (piece, file) => piece with { Path = file!.RealPath }).ToList();
        return FileAnswer.OrRefusal(() => Results.Stream(
            disk.Run(() => new DiskStream(new JoinedStream(pieces), disk)),
            "video/mpeg",
            lastModified: files.Max(file => file!.Status.Modified),
            enableRangeProcessing: true));
    }
}
