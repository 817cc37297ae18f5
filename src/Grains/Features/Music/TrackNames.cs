using System.Text.RegularExpressions;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Music;

/// <summary>Puts a file into an album, and reads from its path what its tags leave out: Artist/Album/CD 2/03 Title.mp3.</summary>
internal static partial class TrackNames
{
    private static readonly string[] ManyArtists = ["various artists", "various", "va", "v.a."];

    public static Track TrackOf(string path, Tags tags, string? picture = null, long stamp = 0, DateTime modified = default)
    {
        var (folder, discOfFolder) = AlbumFolderOf(ArchivePath.Parent(path));
        var above = FileNames.Display(folder).Split('/').Skip(Track.Root.Split('/').Length).ToArray();
        var name = FileName().Match(FileNames.Display(Path.GetFileNameWithoutExtension(path)));
        var (album, discOfTitle) = WithoutDisc(tags.Album ?? above.LastOrDefault() ?? "Loose tracks");
        if (ManyArtists.Contains(tags.AlbumArtist, StringComparer.OrdinalIgnoreCase))
        {
            tags = tags with { AlbumArtist = Album.Various, IsCompilation = true };
        }

        // A folder keeps two editions apart, and holds an album together that has no artist of its own.
        // But some programs file a compilation's tracks under each one's artist.
        var isScattered = tags is { IsCompilation: true, Album: not null, AlbumArtist: null or Album.Various };
        var key = isScattered ? $"{tags.Year}" : $"{folder}\n{Folding.Fold(tags.AlbumArtist ?? "")}";
        return new Track(
            path,
            Digest.Of($"{key}\n{Folding.Fold(album)}"),
            tags.Title ?? name.Groups["title"].Value.Replace('_', ' '),
            tags.Artists is [_, ..] ? tags.Artists : [tags.AlbumArtist ?? (above is [.., var artist, _] ? artist : Album.Unknown)],
            album,
            new[] { tags.Disc, discOfTitle, discOfFolder, Number(name, "disc") }.FirstOrDefault(disc => disc > 0),
            tags.Number > 0 ? tags.Number : Number(name, "number"),
            tags,
            picture,
            stamp,
            modified);
    }

    /// <summary>"Album/CD 2" and "Album (Disc 2)" are both parts of "Album".</summary>
    public static (string Folder, int Disc) AlbumFolderOf(string folder) =>
        DiscEnding().Match(folder) is { Success: true } disc ? (folder[..disc.Index], Number(disc, "disc")) : (folder, 0);

    private static (string Title, int Disc) WithoutDisc(string title) =>
        DiscEnding().Match(title) is { Success: true, Index: > 0 } disc ? (title[..disc.Index], Number(disc, "disc")) : (title, 0);

    private static int Number(Match match, string group) => int.TryParse(match.Groups[group].Value, out var number) ? number : 0;

    [GeneratedRegex(@"^(((?<disc>[0-9])-)?(?<number>[0-9]{1,3})[ ._)-]+(?=.))?(?<title>.*)", RegexOptions.Singleline)]
    private static partial Regex FileName();

    [GeneratedRegex(
        @"(/|[ ,_-]+)[(\[]?(cd|dis[ck])[ ._]*(?<disc>[0-9]{1,2})[)\]]?\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DiscEnding();
}
