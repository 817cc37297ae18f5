using System.Text.RegularExpressions;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Music;

/// <summary>Reads from a file's path what its tags leave out: Artist/Album/CD 2/03 Title.mp3.</summary>
internal static partial class TrackNames
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly string[] ManyArtists = ["various artists", "various", "va", "v.a."];
    private static readonly string[] NumberWords = ["one", "two", "three", "four", "five", "six", "seven", "eight"];

    /// <summary>Its album is that of its folder, until <see cref="AlbumGrouping"/> has seen its namesakes.</summary>
    /// <param name="root">That of its library.</param>
    public static Track TrackOf(string root, string path, Tags tags)
    {
        var (folder, discOfFolder) = AlbumFolderOf(ArchivePath.Parent(path), root);
        var above = Array.ConvertAll(ArchivePath.NamesBelow(root, folder), FileNames.Display);
        var name = FileName().Match(FileNames.Display(Path.GetFileNameWithoutExtension(path)));
        var (album, discOfTitle) = WithoutDisc(tags.Album ?? above.LastOrDefault() ?? "Loose tracks");
        if (ManyArtists.Contains(tags.AlbumArtist, StringComparer.OrdinalIgnoreCase))
        {
            tags = tags with { AlbumArtist = Album.Various, IsCompilation = true };
        }

        // The name of a divided file is that of the whole disc.
        var isNumbered = tags.Number > 0 || tags.Excerpt is not null;
        var artistOfFolder = above is [.., var artist, _] ? artist : Album.Unknown;
        var track = new Track(
            path,
            AlbumId: "",
            tags.Title ?? name.Groups["title"].Value.Replace('_', ' '),
            tags.Artists is [_, ..] ? tags.Artists : [tags.AlbumArtist ?? artistOfFolder],
            album,
            new[] { tags.Disc, discOfTitle, discOfFolder, Number(name, "disc"), DiscOfImage(tags, name) }
                .FirstOrDefault(disc => disc > 0),
            isNumbered ? tags.Number : Number(name, "number"),
            tags,
            Picture: null,
            Stamp: 0,
            Modified: default)
        {
            LibraryRoot = root,
            Side = isNumbered ? tags.Side : Prose.Line(name.Groups["side"].Value),
        };
        return track with { AlbumId = AlbumGrouping.FolderAlbumIdOf(track) };
    }

    /// <summary>"Album/CD 2", "Album/Disc Two - Live" and "Album (Disc 2)" are all parts of "Album".</summary>
    public static (string Folder, int Disc) AlbumFolderOf(string folder, string root)
    {
        var below = folder[root.Length..];
        var disc = DiscEnding().Match(below);
        if (!disc.Success)
        {
            disc = DiscFolder().Match(below);
        }

        return disc.Success ? (root + below[..disc.Index], Number(disc, "disc")) : (folder, 0);
    }

    /// <summary>True for "Moon Box" and "1999 - Moon Box [FLAC]", if the album is Moon Box.</summary>
    public static bool IsNamedAfter(string folder, string album)
    {
        var title = Folding.Letters(album);
        var name = Folding.Letters(FileNames.Display(ArchivePath.Name(folder)));
        return title.Length > 0 && name.Contains(title, StringComparison.Ordinal);
    }

    // Two discs with cue sheets often lie in one folder, as "Album CD1.flac" and "Album CD2.flac".
    private static int DiscOfImage(Tags tags, Match name) =>
        tags.Excerpt is null ? 0 : WithoutDisc($"_ {name.Value}").Disc;

    private static (string Title, int Disc) WithoutDisc(string title) =>
        DiscEnding().Match(title) is { Success: true, Index: > 0 } disc ? (title[..disc.Index], Number(disc, "disc")) : (title, 0);

    private static int Number(Match match, string group)
    {
        var text = match.Groups[group].Value;
        return int.TryParse(text, out var number) ? number : Array.IndexOf(NumberWords, text.ToLowerInvariant()) + 1;
    }

    [GeneratedRegex(
        @"^((((?<disc>[0-9])-)?(?<number>[0-9]{1,3})|(?<side>[A-H])(?<number>[1-9]))[ ._)-]+(?=.))?(?<title>.*)",
        RegexOptions.Singleline)]
    private static partial Regex FileName();

    [GeneratedRegex(@"(/|[ ,_-]+)[(\[]?(cd|dis[ck])[ ._]*(?<disc>[0-9]{1,2})[)\]]?\z", AnyCase)]
    private static partial Regex DiscEnding();

    // It needs a folder above it, which names the album.
    [GeneratedRegex(
        """
        (?<=.)/[(\[]?(cd|dis[ck]|disque|disco|диск)[\ ._\#-]*
        (?<disc>[0-9]{1,2}|one|two|three|four|five|six|seven|eight)(?![\p{L}0-9])[^/]*\z
        """,
        AnyCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex DiscFolder();
}
