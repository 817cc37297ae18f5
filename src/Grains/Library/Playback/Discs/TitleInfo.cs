using System.Text;
using Lada.Grains.Library.Playback.Sources;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Lada.Grains.Library.Playback.Discs;

/// <summary>A run of sectors that a DVD plays without a break. They are counted from the start of the title's first VOB file.</summary>
/// <param name="LastUnit">The sector at which its last group of pictures begins.</param>
internal sealed record Cell(long FirstSector, long LastUnit, long LastSector, bool BeginsChapter);

/// <summary>What a title set's IFO file says: its cells, and its tracks with their languages.</summary>
/// <param name="Cells">Those of all its program chains, in the order in which they lie on the disc.</param>
internal sealed record TitleInfo(List<Cell> Cells, List<DeclaredTrack> Tracks)
{
    public const int SectorLength = 2048;

    // Places in the file.
    private const int ChainTableSector = 0xCC;
    private const int VideoAttributes = 0x200;
    private const int AudioAttributes = 0x204;
    private const int SubtitleAttributes = 0x256;

    // Places in a program chain.
    private const int AudioControl = 0x0C;
    private const int SubtitleControl = 0x1C;
    private const int Palette = 0xA4;
    private const int ProgramMapOffset = 0xE6;
    private const int CellTableOffset = 0xE8;

    private const int CellLength = 24;
    private const int MostChains = 999;
    private const int IsAvailable = 0x80;

    /// <summary>Null if it is damaged, or no IFO file.</summary>
    public static TitleInfo? Parse(byte[] file)
    {
        if (!file.AsSpan().StartsWith("DVDVIDEO-VTS"u8))
        {
            return null;
        }

        try
        {
            var chains = ListChains(file);
            var cells = chains.SelectMany(chain => ReadCells(file.AsSpan(chain)));

            // The chain with the most cells is the film, and knows all its tracks.
            var main = chains.OrderByDescending(chain => CellCountOf(file.AsSpan(chain))).FirstOrDefault();
            return WithoutOverlaps(cells) is [_, ..] apart ? new TitleInfo(apart, ReadTracks(file, file.AsSpan(main))) : null;
        }
        catch (Exception failure) when (failure is ArgumentOutOfRangeException or IndexOutOfRangeException)
        {
            // One of its offsets points outside it.
            return null;
        }
    }

    private static int CellCountOf(ReadOnlySpan<byte> chain) => chain[3];

    private static List<int> ListChains(byte[] file)
    {
        var table = ReadInt32BigEndian(file.AsSpan(ChainTableSector)) * SectorLength;
        var count = Math.Min(MostChains, (int)ReadUInt16BigEndian(file.AsSpan(table)));
        return [.. Enumerable.Range(0, count).Select(chain => table + ReadInt32BigEndian(file.AsSpan(table + 12 + (8 * chain))))];
    }

    private static List<Cell> ReadCells(ReadOnlySpan<byte> chain)
    {
        var chapterCells = chain.Slice(ReadUInt16BigEndian(chain[ProgramMapOffset..]), length: chain[2]);
        var table = chain[ReadUInt16BigEndian(chain[CellTableOffset..])..];
        var cells = new List<Cell>();
        for (var i = 0; i < CellCountOf(chain); i++)
        {
            var row = table.Slice(i * CellLength, CellLength);
            var isFurtherAngle = row[0] >> 6 >= 2;
            var cell = new Cell(
                ReadUInt32BigEndian(row[8..]),
                ReadUInt32BigEndian(row[16..]),
                ReadUInt32BigEndian(row[20..]),
                BeginsChapter: chapterCells.Contains((byte)(i + 1)));
            if (!isFurtherAngle && cell.FirstSector <= cell.LastUnit && cell.LastUnit <= cell.LastSector)
            {
                cells.Add(cell);
            }
        }

        return cells;
    }

    // "Play all" and the single episodes are chains over the same cells.
    private static List<Cell> WithoutOverlaps(IEnumerable<Cell> cells)
    {
        var apart = new List<Cell>();
        foreach (var cell in cells.OrderBy(cell => cell.FirstSector))
        {
            if (apart.Count == 0 || cell.FirstSector > apart[^1].LastSector)
            {
                apart.Add(cell);
            }
        }

        return apart;
    }

    private static List<DeclaredTrack> ReadTracks(ReadOnlySpan<byte> file, ReadOnlySpan<byte> chain)
    {
        List<DeclaredTrack> tracks = [new(0x1E0, "mpeg2video")];
        for (var i = 0; i < 8; i++)
        {
            var control = chain[AudioControl + (2 * i)];
            var attributes = file[(AudioAttributes + (8 * i))..];
            var (firstId, codec) = (attributes[0] >> 5) switch
            {
                2 or 3 => (0x1C0, "mp2"),
                4 => (0xA0, "pcm_dvd"),
                6 => (0x88, "dts"),
                _ => (0x80, "ac3"),
            };
            if ((control & IsAvailable) != 0)
            {
                tracks.Add(new DeclaredTrack(firstId + (control & 0x07), codec, LanguageOf(attributes)));
            }
        }

        var isWide = ((file[VideoAttributes] >> 2) & 0x03) == 3;
        var isPal = ((file[VideoAttributes] >> 4) & 0x03) == 1;
        var setup = $"size: 720x{(isPal ? 576 : 480)}\npalette: {ColoursOf(chain.Slice(Palette, 16 * 4))}\n";
        for (var i = 0; i < 32; i++)
        {
            var control = chain.Slice(SubtitleControl + (4 * i), 4);
            if ((control[0] & IsAvailable) != 0)
            {
                var number = control[isWide ? 1 : 0] & 0x1F;
                tracks.Add(new DeclaredTrack(0x20 + number, "dvd_subtitle", LanguageOf(file[(SubtitleAttributes + (6 * i))..]), setup));
            }
        }

        return [.. tracks.DistinctBy(track => track.StreamId)];
    }

    private static string? LanguageOf(ReadOnlySpan<byte> attributes)
    {
        var code = Encoding.Latin1.GetString(attributes.Slice(2, 2));
        return code.All(char.IsAsciiLetter) ? code.ToLowerInvariant() : null;
    }

    // The disc has them as brightness and colour differences, and ffmpeg wants red, green and blue.
    private static string ColoursOf(ReadOnlySpan<byte> palette)
    {
        var colours = new List<string>();
        for (var at = 0; at < palette.Length; at += 4)
        {
            var brightness = 1.164 * (palette[at + 1] - 16);
            var redness = palette[at + 2] - 128;
            var blueness = palette[at + 3] - 128;
            double[] parts =
                [brightness + (1.596 * redness), brightness - (0.813 * redness) - (0.392 * blueness), brightness + (2.017 * blueness)];
            colours.Add(Convert.ToHexStringLower(Array.ConvertAll(parts, part => (byte)Math.Clamp(Math.Round(part), 0, 255))));
        }

        return string.Join(", ", colours);
    }
}
