using System.Text.RegularExpressions;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;
using static Lada.Grains.Library.Items.ReleaseNames;

namespace Lada.Grains.Library.Libraries.Finding;

/// <summary>Guesses from names alone which kind of library the files of one folder belong in.</summary>
internal static partial class KindGuess
{
    private const int MostWordsInHint = 3;

    private static readonly Dictionary<string, string[]> HintsByKind = new()
    {
        [LibraryKinds.Movies] = ["movies", "films", "filme", "peliculas", "cinema"],
        [LibraryKinds.Series] = ["tv", "shows", "tvshows", "series", "serien", "television"],
        [LibraryKinds.Youtube] = ["youtube", "pinchflat", "tubearchivist", "tubesync", "ytdl"],
        [LibraryKinds.Dvd] = ["dvd", "dvds"],
        [LibraryKinds.Lectures] = ["lectures", "courses", "vorlesungen"],
        [LibraryKinds.Music] = ["music", "musik", "musique", "musica"],
        [LibraryKinds.Podcasts] = ["podcasts", "podcast"],
        [LibraryKinds.Audiobooks] = ["audiobooks", "audiobook", "books", "horbucher", "hoerbuecher", "audible"],
        [LibraryKinds.Photos] = ["photos", "pictures", "fotos", "bilder", "dcim", "camera", "takeout"],
        [LibraryKinds.Wikis] = ["wikis", "kiwix", "zim"],
    };

    /// <summary>The kind that a name such as "TV Shows" or "Kids' Movies" announces; null for any other name.</summary>
    public static string? HintIn(string folderName)
    {
        var words = Word().Matches(Folding.Fold(Readable(folderName))).Select(word => word.Value).ToList();
        if (words.Count > MostWordsInHint || Year().IsMatch(folderName))
        {
            return null;
        }

        // The last word decides: "TV Movies" are movies.
        words.Reverse();
        return words.Select(KindHintedBy).FirstOrDefault(kind => kind is not null);
    }

    public static bool IsSeasonFolder(string name) => SeasonFolder().IsMatch(name);

    /// <summary>How many works of each kind the folder holds.</summary>
    /// <param name="folders">Its own name last, and those above it before.</param>
    public static Dictionary<string, int> Count(string[] folders, List<FolderEntry> files)
    {
        if (folders.Skip(1).Any(ExtrasFolder().IsMatch))
        {
            return [];
        }

        var names = files.ConvertAll(file => Readable(file.Name));
        var hint = folders.Select(HintIn).LastOrDefault(kind => kind is not null);
        var isDownloaded = names.Exists(name => NameRules.IsInfoJson(name) && name != Ledger.FileName)
            || folders.Any(ChannelId().IsMatch);
        var folder = new Surroundings(folders, hint, isDownloaded, HasFeed: names.Contains(Ledger.FileName));
        var works = names.Select(name => WorkOf(name, folder)).OfType<Work>().Distinct();
        var counts = works.CountBy(work => work.Kind).ToDictionary();

        // Pictures beside a film or an album are its artwork.
        if (counts.Keys.All(kind => kind == LibraryKinds.Photos) && !folders.Skip(1).Any(ArtworkFolder().IsMatch))
        {
            var photos = names.Count(name => Photo().IsMatch(name) && !Artwork().IsMatch(name));
            counts[LibraryKinds.Photos] = counts.GetValueOrDefault(LibraryKinds.Photos) + photos;
        }

        return counts.Where(count => count.Value > 0).ToDictionary();
    }

    private static string? KindHintedBy(string word) => HintsByKind.FirstOrDefault(hints => hints.Value.Contains(word)).Key;

    private static Work? WorkOf(string name, Surroundings folder)
    {
        var stem = Path.GetFileNameWithoutExtension(name);
        if (Zim().IsMatch(name))
        {
            return new Work(LibraryKinds.Wikis, stem);
        }

        if (Disc().IsMatch(name))
        {
            var isImage = name.EndsWith(".iso", StringComparison.OrdinalIgnoreCase);
            var kind = folder.Hint is LibraryKinds.Movies or LibraryKinds.Series ? folder.Hint : LibraryKinds.Dvd;
            return new Work(kind, isImage ? stem : "");
        }

        if (!MediaTypes.IsPlayable(name) || Extra().IsMatch(stem))
        {
            return null;
        }

        if (folder.IsDownloaded || VideoId().IsMatch(stem))
        {
            return new Work(LibraryKinds.Youtube, stem);
        }

        if (folder.HasFeed || folder.Hint is LibraryKinds.Youtube or LibraryKinds.Lectures or LibraryKinds.Podcasts)
        {
            return new Work(folder.Hint ?? LibraryKinds.Podcasts, stem);
        }

        return MediaTypes.IsVideo(name) ? VideoOf(stem, folder) : SoundOf(name, stem, folder);
    }

    private static Work VideoOf(string stem, Surroundings folder)
    {
        if (folder.Hint == LibraryKinds.Photos || (folder.Hint is null && FromCamera().IsMatch(stem)))
        {
            return new Work(LibraryKinds.Photos, stem);
        }

        if (folder.Hint == LibraryKinds.Series || Episode().IsMatch(stem) || folder.Names.Any(IsSeasonFolder))
        {
            return new Work(LibraryKinds.Series, stem);
        }

        // The clips of a Blu-ray are one film, and so are the parts and versions of one title.
        var (title, year, _) = TitleAndYear(Part().Replace(stem, ""));
        return new Work(LibraryKinds.Movies, folder.Names.Contains("BDMV") ? "" : $"{Key(title ?? stem)} {year}");
    }

    private static Work SoundOf(string name, string stem, Surroundings folder)
    {
        if (name.EndsWith(".m4b", StringComparison.OrdinalIgnoreCase))
        {
            return new Work(LibraryKinds.Audiobooks, Part().Replace(stem, ""));
        }

        if (folder.Hint == LibraryKinds.Audiobooks || (folder.Hint is null && Chapter().IsMatch(stem)))
        {
            return new Work(LibraryKinds.Audiobooks, "");
        }

        var isEpisode = folder.Hint is null && DatedOrEpisode().IsMatch(stem);
        return new Work(isEpisode ? LibraryKinds.Podcasts : LibraryKinds.Music, stem);
    }

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\((19|20)[0-9]{2}\)")]
    private static partial Regex Year();

    [GeneratedRegex(@"^UC[\w-]{22}\z")]
    private static partial Regex ChannelId();

    // A word such as "Documentary" has the length of an id too.
    [GeneratedRegex(@"\[(?![A-Z]?[a-z]+\])[\w-]{11}\](\.|\z| \()(?<![0-9]{3}p\].?)")]
    private static partial Regex VideoId();

    [GeneratedRegex(@"^((season|staffel|saison|temporada)[\s._-]*[0-9]+|s[0-9]{1,2}|specials)\z", RegexOptions.IgnoreCase)]
    private static partial Regex SeasonFolder();

    [GeneratedRegex(
        $$"""{{WordStart}} (s[0-9]{1,4}[\ ._-]?e[0-9]+ | [0-9]{1,2}x[0-9]{2,3} {{WordEnd}} | (episode|ep|folge)[\ ._]?[0-9]+)""",
        Spaced)]
    private static partial Regex Episode();

    [GeneratedRegex(@"^(img|vid|pxl|dsc[nf]?|mvi|mov|gopr|g[xh]|dji)[_-]?[0-9]{4}|^(19|20)[0-9]{6}_[0-9]{6}", RegexOptions.IgnoreCase)]
    private static partial Regex FromCamera();

    [GeneratedRegex($$"""{{WordStart}} (chapter|kapitel|chapitre|capitulo) [\ ._-]? [0-9]""", Spaced)]
    private static partial Regex Chapter();

    [GeneratedRegex(@"^(19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}|^(episode|ep|folge)[ ._]?[0-9]", RegexOptions.IgnoreCase)]
    private static partial Regex DatedOrEpisode();

    [GeneratedRegex($$"""[\ ._-]* {{WordStart}} (cd|dis[ck]|part|pt) [\ ._]? [0-9]{1,2} \z | ^.*_t[0-9]{2} \z""", Spaced)]
    private static partial Regex Part();

    [GeneratedRegex(@"(^|[-.])(sample|trailer|featurette|behindthescenes|deleted)\z|^theme\z", RegexOptions.IgnoreCase)]
    private static partial Regex Extra();

    [GeneratedRegex(
        @"^(samples?|trailers|extras|featurettes|behind.the.scenes|deleted.scenes|theme-music|backdrops)\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex ExtrasFolder();

    [GeneratedRegex(@"^(artwork|covers?|extrafanart|extrathumbs|metadata|thumbnails|bdmv)\z|\.trickplay\z", RegexOptions.IgnoreCase)]
    private static partial Regex ArtworkFolder();

    [GeneratedRegex(
        @"(poster|folder|cover|fanart|backdrop|banner|logo|clearart|landscape|thumb|artist|avatar)[0-9]*\.\w+\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex Artwork();

    [GeneratedRegex(@"\.(jpe?g|png|webp|hei[cf]|tiff?|dng|cr[23]|nef|arw|orf|rw2|raf)\z", RegexOptions.IgnoreCase)]
    private static partial Regex Photo();

    [GeneratedRegex(@"\.(iso|vob)\z", RegexOptions.IgnoreCase)]
    private static partial Regex Disc();

    [GeneratedRegex(@"\.zim(aa)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Zim();

    /// <param name="Name">Equal for the files of one work within a folder.</param>
    private sealed record Work(string Kind, string Name);

    /// <param name="Hint">The kind that the nearest folder with a telling name announces.</param>
    /// <param name="IsDownloaded">It shows the traces of yt-dlp.</param>
    private sealed record Surroundings(string[] Names, string? Hint, bool IsDownloaded, bool HasFeed);
}
