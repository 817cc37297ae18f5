using System.Text.RegularExpressions;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Items.Scanning;

/// <summary>Gives the subtitles and pictures of a folder to its videos.</summary>
internal sealed partial class Sidecars
{
    private static readonly string[] FolderPictureNames = ["poster", "folder", "cover", "show", "movie", "default"];

    private readonly ILookup<string, FolderEntry> byStem;

    public Sidecars(ScannedFolder folder, List<FolderEntry> videos)
    {
        var stems = videos.Select(Stem).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var onlyStem = stems.Count == 1 ? stems.First() : "";
        byStem = folder.Files
            .Where(file => Subtitle.IsOne(file.Name) || MediaTypes.IsPicture(file.Name))
            .ToLookup(
                file => OwnerOf(file.Name, stems) ?? (Subtitle.IsOne(file.Name) ? onlyStem : ""),
                StringComparer.OrdinalIgnoreCase);

        // One of the usual names, or else any picture that is not known to be wide.
        var pictures = byStem[""].Where(file => MediaTypes.IsPicture(file.Name) && !Artwork().IsMatch(Stem(file)));
        FolderPicture = pictures.OrderBy(file => (uint)Array.IndexOf(FolderPictureNames, Stem(file).ToLowerInvariant()))
            .Cast<FolderEntry?>()
            .FirstOrDefault();
    }

    public FolderEntry? FolderPicture { get; }

    public static PictureFile PictureOf(ScanItem item, FolderEntry file) =>
        new(item.PathOf(file), Digest.Of($"{file.Size} {file.Modified.Ticks}"));

    /// <param name="isStemAPoster">Whether a picture with just the video's name is its poster, or else a still from it.</param>
    public static MediaContents ContentsOf(ScanItem item, MediaFacts? facts, bool isStemAPoster)
    {
        var stem = Stem(item.Files[0]);
        var subtitles = item.Files.Where(file => Subtitle.IsOne(file.Name)).Select(file =>
        {
            var name = Stem(file);
            var language = name.StartsWith(stem, StringComparison.OrdinalIgnoreCase) ? name[stem.Length..] : name.Split('.')[^1];
            return new Subtitle(Prose.Line(FileNames.Display(language).Trim('.', '-', '_', ' '), 40) ?? "", item.PathOf(file));
        });
        var pieces = item.Files.Skip(1).Where(file => MediaTypes.IsPlayable(file.Name));
        return new MediaContents(
            facts?.AudioLanguages ?? [],
            [.. subtitles],
            Poster: Picture("-poster") ?? Picture("-cover") ?? (isStemAPoster ? Picture("") : null),
            Still: Picture("-thumb") ?? Picture("-fanart") ?? (isStemAPoster ? null : Picture("")))
        {
            Backdrop = Picture("-fanart") ?? Picture("-backdrop") ?? Picture("-background") ?? Picture("-landscape"),
            Pieces = [.. pieces.Select(file => new FilePiece(item.PathOf(file), file.Size))],
        };

        PictureFile? Picture(string ending) => item.Files
            .Where(file => MediaTypes.IsPicture(file.Name) && Stem(file).Equals(stem + ending, StringComparison.OrdinalIgnoreCase))
            .Select(file => PictureOf(item, file))
            .FirstOrDefault();
    }

    public IEnumerable<FolderEntry> Of(FolderEntry video) => byStem[Stem(video)];

    /// <summary>
    /// The video with the longest name that this one begins with:
    /// "Film.en.forced.srt" and "Film-poster.jpg" are those of "Film.mkv".
    /// </summary>
    public static string? OwnerOf(string path, HashSet<string> stems)
    {
        var name = Path.GetFileNameWithoutExtension(path);
        while (!stems.Contains(name))
        {
            if (name.AsSpan().LastIndexOfAny('.', '-', '_') is not (> 0 and var cut))
            {
                return null;
            }

            name = name[..cut];
        }

        return name;
    }

    private static string Stem(FolderEntry file) => Path.GetFileNameWithoutExtension(file.Name);

    [GeneratedRegex(@"(fanart|backdrop|background|banner|logo|clearart|landscape|thumb|disc(art)?)[0-9]*\z", RegexOptions.IgnoreCase)]
    private static partial Regex Artwork();
}
