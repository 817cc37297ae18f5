using System.Text.RegularExpressions;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Media;

namespace Lada.Grains.Library.Trash;

/// <summary>
/// Says from names alone which files of a folder are only there for another. It is stricter than a scan, which loses nothing by a
/// wrong guess: a file of an unknown kind is never a sidecar.
/// </summary>
internal sealed partial class SidecarNames
{
    private readonly ILookup<string, string> mediaByStem;
    private readonly HashSet<string> media;

    /// <param name="media">The names of all files in the folder that are, or could be, an item.</param>
    public SidecarNames(IEnumerable<string> media)
    {
        this.media = [.. media];

        // "IMG_1.JPG.xmp" is that file's alone, where "IMG_1.xmp" is also that of its RAW twin.
        mediaByStem = this.media
            .SelectMany(name => new[] { name, Path.GetFileNameWithoutExtension(name) }, (name, stem) => (name, stem))
            .ToLookup(pair => pair.stem, pair => pair.name, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>True for what describes a whole folder, such as its poster or a disc's tables.</summary>
    public static bool IsFolderSidecar(string name) => FolderSidecar().IsMatch(name);

    /// <summary>The media files that it belongs to; none if it is no sidecar.</summary>
    public List<string> OwnersOf(string name)
    {
        var isPicture = MediaTypes.IsPicture(name);
        if (media.Contains(name) || name == Ledger.FileName || !(isPicture || SidecarEnding().IsMatch(name)))
        {
            return [];
        }

        var stem = Path.GetFileNameWithoutExtension(name);
        if (isPicture && !mediaByStem.Contains(stem))
        {
            stem = PictureRole().Replace(stem, "");
        }

        // The longest name counts: "Film.Part2.en.srt" is not that of "Film.mkv" while there is a "Film.Part2.mkv".
        while (!mediaByStem.Contains(stem))
        {
            var suffix = Suffix().Match(stem);
            if (!suffix.Success)
            {
                return [];
            }

            stem = stem[..suffix.Index];
        }

        return [.. mediaByStem[stem]];
    }

    [GeneratedRegex(
        @"\.(srt|vtt|ass|ssa|sub|idx|sup|lrc|nfo|json|xmp|aae|cue|log|html|description|bif|edl)\z", RegexOptions.IgnoreCase)]
    private static partial Regex SidecarEnding();

    [GeneratedRegex(
        @"-(thumb|poster|cover|fanart|backdrop|background|landscape|banner|clearlogo|clearart|disc)\z", RegexOptions.IgnoreCase)]
    private static partial Regex PictureRole();

    // With a space after it, a dot is part of a title.
    [GeneratedRegex(@"\.[^.\s]+\z")]
    private static partial Regex Suffix();

    [GeneratedRegex(
        """
        ^( ((season[0-9]*|season-specials|season-all)-)?
                (poster|folder|cover|front|fanart|backdrop|background|landscape|banner|logo|clearlogo|clearart|disc|thumb)[0-9]?
                \.(jpe?g|png|webp)
            | (movie|tvshow|season|album)\.nfo | metadata\.json
            | .*\.(ifo|bup|bdmv|mpls|clpi) )\z
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex FolderSidecar();
}
