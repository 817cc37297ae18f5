using System.Text.RegularExpressions;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Playback.Sources;

namespace Lada.Grains.Library.Playback.Discs;

/// <summary>A title set: one MPEG stream, which a DVD stores in pieces of up to a gigabyte.</summary>
[GenerateSerializer, Immutable, Alias("disc-title")]
internal sealed partial record DiscTitle(int Number, List<Piece> Pieces)
{
    public long Size() => Pieces.Sum(piece => piece.Length);

    public static bool IsPiece(string name) => PieceName().IsMatch(name);

    /// <summary>Sorts the files of a VIDEO_TS folder into titles.</summary>
    public static List<DiscTitle> From(IEnumerable<(string Name, Piece Piece)> files) =>
    [
        .. files
            .Where(file => IsPiece(file.Name))
            .OrderBy(file => file.Name, StringComparer.OrdinalIgnoreCase)
            .GroupBy(file => PieceName().Match(file.Name).Number("title")!.Value, file => file.Piece)
            .Select(title => new DiscTitle(title.Key, [.. title]))
            .OrderByDescending(title => title.Size()),
    ];

    // Piece 0 is the title's menu.
    [GeneratedRegex(@"^VTS_(?<title>[0-9]{2})_[1-9]\.VOB\z", RegexOptions.IgnoreCase)]
    private static partial Regex PieceName();
}
