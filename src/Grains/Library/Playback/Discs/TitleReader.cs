using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Lada.Grains.Library.Playback.Discs;

/// <summary>
/// Works out a title's timeline. A DVD's clock may start again with any cell, so ffmpeg alone would misjudge its length and could
/// not seek in it.
/// </summary>
internal sealed class TitleReader(ArchiveFiles archive, DiscTitle title, bool isImage)
{
    private const int LargestInfo = 4 << 20;
    private const double TicksPerSecond = 90_000;
    private const double LongestCell = 12 * 3600;

    // Places in the navigation pack with which each group of pictures begins.
    private const int PackMark = 0x26;
    private const int StartTime = 0x39;
    private const int EndTime = 0x3D;

    private string FirstPath => title.Pieces[0].Path;

    /// <summary>Without a usable IFO file the title is taken for one clip, whose length ffmpeg has to find.</summary>
    public MediaInput Read()
    {
        if (ReadInfo() is { } info && ReadTimeline(info) is { } timeline)
        {
            return timeline;
        }

        return new MediaInput(FirstPath) { Clips = [new Clip(title.Pieces, 0, 0)] };
    }

    private MediaInput? ReadTimeline(TitleInfo info)
    {
        var runs = new List<Run>();
        var chapters = new List<Chapter>();
        double elapsed = 0;
        foreach (var cell in info.Cells)
        {
            var start = ReadClock(cell.FirstSector, StartTime);
            var end = ReadClock(cell.LastUnit, EndTime);
            if (start is null || end is null || end - start is not (> 0 and < LongestCell))
            {
                // Discs have unreadable cells that nothing plays, to confuse programs that copy them.
                continue;
            }

            if (cell.BeginsChapter)
            {
                chapters.Add(new Chapter(Math.Round(elapsed, 3), $"Chapter {chapters.Count + 1}"));
            }

            Append(runs, new Run(cell.FirstSector, cell.LastSector + 1, start.Value, end.Value));
            elapsed += end.Value - start.Value;
        }

        var clips = runs.ConvertAll(run => new Clip(PiecesOf(run.FirstSector, run.EndSector), run.Start, run.End - run.Start));
        return clips.Count == 0 ? null : new MediaInput(FirstPath) { Clips = clips, Tracks = info.Tracks, Chapters = chapters };
    }

    private static void Append(List<Run> runs, Run next)
    {
        if (runs is [.., var last] && last.EndSector == next.FirstSector && last.End == next.Start)
        {
            runs[^1] = last with { EndSector = next.EndSector, End = next.End };
        }
        else
        {
            runs.Add(next);
        }
    }

    private double? ReadClock(long sector, int place)
    {
        var pack = PiecesOf(sector, sector + 1).SelectMany(ReadBytes).ToArray();
        var isNavigation = pack.Length == TitleInfo.SectorLength && pack.AsSpan(PackMark) is [0, 0, 1, 0xBF, ..];
        return isNavigation ? ReadUInt32BigEndian(pack.AsSpan(place)) / TicksPerSecond : null;
    }

    // A title is split into files at each gigabyte.
    private List<Piece> PiecesOf(long firstSector, long endSector)
    {
        var pieces = new List<Piece>();
        long before = 0;
        foreach (var piece in title.Pieces)
        {
            var from = Math.Max(0, (firstSector * TitleInfo.SectorLength) - before);
            var to = Math.Min(piece.Length, (endSector * TitleInfo.SectorLength) - before);
            if (from < to)
            {
                pieces.Add(new Piece(piece.Path, piece.Offset + from, to - from));
            }

            before += piece.Length;
        }

        return pieces;
    }

    // The BUP file is a copy of the IFO file.
    private TitleInfo? ReadInfo()
    {
        string[] names = [$"VTS_{title.Number:00}_0.IFO", $"VTS_{title.Number:00}_0.BUP"];
        return ListFiles()
            .Where(file => names.Contains(file.Name, StringComparer.OrdinalIgnoreCase) && file.Piece.Length <= LargestInfo)
            .OrderByDescending(file => file.Name, StringComparer.OrdinalIgnoreCase)
            .Select(file => TitleInfo.Parse(ReadBytes(file.Piece)))
            .FirstOrDefault(info => info is not null);
    }

    private IEnumerable<(string Name, Piece Piece)> ListFiles()
    {
        if (isImage)
        {
            var files = archive.Locate(FirstPath) is { } image ? IsoImage.VideoFiles(image.RealPath) : [];
            return files.Select(file => (file.Name, new Piece(FirstPath, file.Offset, file.Length)));
        }

        var folder = ArchivePath.Parent(FirstPath);
        return (archive.List(folder) ?? []).Select(file => (file.Name, new Piece(ArchivePath.Join(folder, file.Name), 0, file.Size)));
    }

    private byte[] ReadBytes(Piece piece)
    {
        using var file = archive.Locate(piece.Path) is { Status.IsFile: true } entry ? Disk.TryOpenRead(entry.RealPath) : null;
        return file is null ? [] : Disk.Read(file, new byte[piece.Length], piece.Offset).ToArray();
    }

    /// <summary>Cells that follow one another on the disc and on its clock.</summary>
    private sealed record Run(long FirstSector, long EndSector, double Start, double End);
}
