using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Music;

/// <summary>
/// Decides which tracks are one album. A family is all tracks of a library with one album title and album artist.
/// Its tracks in one folder are a folder album. Those are joined where they complete one another, and never where
/// both have a track of one number.
/// </summary>
internal static class AlbumGrouping
{
    public static string FamilyOf(Track track) =>
        track.Tags.Album is null ? FolderAlbumIdOf(track) : IdOf(track.LibraryRoot, track);

    public static string FolderAlbumIdOf(Track track) => IdOf(FolderOf(track), track);

    /// <summary>The same tracks, each with the id of its album.</summary>
    public static List<Track> Assign(IEnumerable<Track> family)
    {
        var folders = family.GroupBy(FolderOf).OrderBy(folder => folder.Key, StringComparer.Ordinal).ToList();
        var parts = folders.SelectMany(folder => PartsOf([.. folder], isOnlyFolder: folders.Count == 1)).ToList();
        parts = Join(parts, AreOfOneRelease);
        parts = Join(parts, AreScattered);
        parts = Join(parts, AreDiscs);
        return [.. parts.SelectMany(part => WithAlbumId(part.Tracks, IdOf(part, parts)))];
    }

    private static IEnumerable<Track> WithAlbumId(List<Track> tracks, string id) =>
        tracks.Select(track => track with { AlbumId = id });

    private static string FolderOf(Track track) =>
        TrackNames.AlbumFolderOf(ArchivePath.Parent(track.Path), track.LibraryRoot).Folder;

    // Taggers mark a compilation by a flag, by its album artist, or by both.
    private static string IdOf(string place, Track track)
    {
        var artist = IsOfCompilation(track) ? null : track.Tags.AlbumArtist;
        return Digest.Of($"{place}\n{Folding.Fold(artist ?? "")}\n{Folding.Fold(track.Album)}");
    }

    // A compilation of one year has been released under this id.
    private static string IdOf(Part part, List<Part> all)
    {
        var first = part.Tracks[0];
        var hasIdOfYear = part is { IsCompilation: true, Year: not null }
            && first.LibraryRoot == Track.Root
            && all.Count(other => other.Year == part.Year) == 1;
        return hasIdOfYear ? Digest.Of($"{part.Year}\n{Folding.Fold(first.Album)}") : part.Id;
    }

    private static bool IsOfCompilation(Track track) =>
        track.Tags is { IsCompilation: true, Album: not null, AlbumArtist: null or Album.Various };

    // A year is mostly the song's own. But one folder can also hold the tracks of two compilations of one name.
    private static List<Part> PartsOf(List<Track> folder, bool isOnlyFolder)
    {
        var id = FolderAlbumIdOf(folder[0]);
        var isByOneArtist = folder.DistinctBy(track => Album.IdOfArtist(track.Artists[0])).Count() == 1;
        var whole = new Part(id, folder, isByOneArtist);
        if (!whole.IsCompilation || whole.Year is not null)
        {
            return [whole];
        }

        var years = folder
            .GroupBy(track => track.Tags.Year)
            .OrderBy(year => year.Key)
            .Select(year => new Part(Digest.Of($"{id} {year.Key}"), [.. year], isByOneArtist))
            .ToList();
        var isArtistsFolder = isByOneArtist && !isOnlyFolder && !whole.RepeatsANumber;
        var areWholeAlbums = years.TrueForAll(year => !year.RepeatsANumber && year.HasOpeningTracks);
        return isArtistsFolder || areWholeAlbums ? years : [whole];
    }

    private static List<Part> Join(List<Part> parts, Func<Part, Part, bool> belongTogether)
    {
        var joined = new List<Part>();
        foreach (var part in parts)
        {
            var place = joined.FindIndex(other => !other.Places.Overlaps(part.Places) && belongTogether(other, part));
            if (place < 0)
            {
                joined.Add(part);
                continue;
            }

            var first = joined[place];
            var isFiledByArtist = first.IsFiledByArtist && part.IsFiledByArtist;
            joined[place] = new Part(first.Id, [.. first.Tracks, .. part.Tracks], isFiledByArtist);
        }

        return joined;
    }

    // Without numbers, two folders that each have many artists are two compilations.
    private static bool AreOfOneRelease(Part one, Part other)
    {
        var fit = (one.IsNumbered && other.IsNumbered) || one.IsFiledByArtist || other.IsFiledByArtist;
        return one.IsCompilation && other.IsCompilation && one.Year is not null && one.Year == other.Year && fit;
    }

    // Some programs file each track of a compilation under its own artist.
    private static bool AreScattered(Part one, Part other)
    {
        var areFiledByArtist = one.IsFiledByArtist && other.IsFiledByArtist;
        var fit = (one.IsNumbered && other.IsNumbered) || one.Folder == other.Folder;
        return one.IsCompilation && other.IsCompilation && areFiledByArtist && fit;
    }

    private static bool AreDiscs(Part one, Part other)
    {
        var above = ArchivePath.Parent(other.Folder);
        if (above != ArchivePath.Parent(one.Folder) && above != one.Folder)
        {
            return false;
        }

        var isInAlbumsFolder = TrackNames.IsNamedAfter(above, other.Tracks[0].Album);
        if (!isInAlbumsFolder && Album.Of(one.Tracks).Artist != Album.Of(other.Tracks).Artist)
        {
            return false;
        }

        var haveOtherDiscs = !one.Tracks.Select(DiscOf).Intersect(other.Tracks.Select(DiscOf)).Any();
        return haveOtherDiscs || (isInAlbumsFolder && one.IsNumbered && other.IsNumbered);
    }

    private static int DiscOf(Track track) => Math.Max(track.Disc, 1);

    /// <summary>Tracks that are of one album.</summary>
    /// <param name="IsFiledByArtist">Each of its folders holds the tracks of one artist.</param>
    private sealed record Part(string Id, List<Track> Tracks, bool IsFiledByArtist)
    {
        public string Folder { get; } = FolderOf(Tracks[0]);

        public bool IsCompilation { get; } = Tracks.Exists(IsOfCompilation);

        /// <summary>Null if its tracks differ in it.</summary>
        public int? Year { get; } =
            Tracks.TrueForAll(track => track.Tags.Year == Tracks[0].Tags.Year) ? Tracks[0].Tags.Year : null;

        public HashSet<(int Disc, string? Side, int Number)> Places { get; } =
            [.. Tracks.Where(track => track.Number > 0).Select(track => (DiscOf(track), track.Side, track.Number))];

        public bool IsNumbered => Tracks.TrueForAll(track => track.Number > 0);

        public bool RepeatsANumber => Places.Count < Tracks.Count(track => track.Number > 0);

        public bool HasOpeningTracks => Places.Contains((1, null, 1)) && Places.Contains((1, null, 2));
    }
}
