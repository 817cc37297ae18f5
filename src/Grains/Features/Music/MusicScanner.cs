using System.Text.RegularExpressions;
using Dapper;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Music;

internal sealed partial class MusicScanner(ArchiveFiles archive) : IScanner
{
    private static readonly LibraryRules Rules = new(Track.Library, ItemKinds.Track) { HasIdsOfPaths = true };

    public string Name => Rules.Name;

    public int Version => 3;

    public IReadOnlyList<string> Roots => archive.Layout.RootsOf(LibraryKinds.Music);

    public IEnumerable<ScanItem> Group(ScannedFolder folder)
    {
        // A picture among loose tracks is no cover of them all.
        List<FolderEntry> cover = folder.Path != Track.Root && CoverAmong(folder.Files) is { } picture ? [picture] : [];
        return folder.Files.Where(file => MediaTypes.IsAudio(file.Name)).Select(file => new ScanItem(folder, file.Name, [file, .. cover]));
    }

    public async Task<object?> ReadAsync(ScanItem item, ItemProblems problems, CancellationToken cancel)
    {
        var file = item.Files[0];
        try
        {
            var (tags, facts) = await TagReader.ReadAsync(item.RealPathOf(file), cancel);
            var picture = item.Files is [_, var cover] ? item.PathOf(cover) : CoverAbove(item.Folder.Path);
            var track = TrackNames.TrackOf(item.PathOf(file), tags, picture, Stamps.Of(item.Files), file.Modified);
            var traits = FileTraits.Read(item, file, MediaStart.Read(item.RealPathOf(file), file.Size)) with
            {
                Duration = tags.Duration,
                Parent = track.AlbumId,
                Slot = $"{track.Disc} {track.Number} {Folding.SortKey(track.Title)}",
            };
            return new FoundTrack(new FoundFile(item.Key, traits, track.Title, facts), track);
        }
        catch (ProgramFailedException failure)
        {
            problems.Add(file, file.Size == 0 ? "It is empty." : $"It is no sound file, or is damaged: {failure.Message}");
            return null;
        }
    }

    public async Task StoreAsync(NpgsqlConnection database, IReadOnlyList<ItemKey> replaced, IReadOnlyList<object> found)
    {
        var finds = found.Cast<FoundTrack>().ToList();
        var stored = await new LibraryStore(database, Rules, archive).ReplaceAsync(replaced, finds.ConvertAll(find => find.File));
        var tracks = finds.Zip(stored.Ids, (find, id) => find.Track with { Id = id }).ToList();
        var left = await database.QueryAsync<string>(
            """
            DELETE FROM music_tracks WHERE id = ANY (@ids) RETURNING album_id;
            INSERT INTO music_tracks SELECT * FROM json_populate_recordset(NULL::music_tracks, @rows::json)
            """,
            new
            {
                ids = stored.Changed,
                rows = Sql.ToJson(tracks.Select(track => new
                {
                    track.Id,
                    track.AlbumId,
                    TitleRank = Folding.SortKey(track.Title),
                    Words = SearchWords.Of([track.Title, .. track.Artists]),
                    Content = Sql.ToJson(track),
                })),
            });
        await SumUpAsync(database, [.. left.Union(tracks.Select(track => track.AlbumId))]);
    }

    public async Task FinishAsync(NpgsqlConnection database, int changedItems)
    {
        await new LibraryStore(database, Rules, archive).FinishAsync(changedItems);
        if (changedItems >= 1_000)
        {
            await database.ExecuteAsync("ANALYZE music_tracks, music_albums");
        }
    }

    private static async Task SumUpAsync(NpgsqlConnection database, string[] ids)
    {
        var stored = await database.QueryAsync<string>("SELECT content FROM music_tracks WHERE album_id = ANY (@ids)", new { ids });
        var rows = stored.Select(Sql.FromJson<Track>).GroupBy(track => track.AlbumId).Select(tracks =>
        {
            var album = Album.Of(tracks);
            var artistId = Album.IdOfArtist(album.Artist);
            return new
            {
                album.Id,
                artistId,
                GuestIds = tracks.SelectMany(track => track.Artists).Select(Album.IdOfArtist).Except([artistId]),
                ArtistRank = Folding.SortKey(Article().Replace(album.Artist, "")),
                TitleRank = Folding.SortKey(album.Title),
                album.Year,
                AddedAt = tracks.Max(track => track.Modified),
                Words = SearchWords.Of(album.Title, album.Artist),
                ArtistWords = SearchWords.Of(album.Artist),
                Content = Sql.ToJson(album),
            };
        });
        await database.ExecuteAsync(
            """
            DELETE FROM music_albums WHERE id = ANY (@ids);
            INSERT INTO music_albums SELECT * FROM json_populate_recordset(NULL::music_albums, @rows::json)
            """,
            new { ids, rows = Sql.ToJson(rows) });
    }

    private static FolderEntry? CoverAmong(IEnumerable<FolderEntry> files) => files
        .Where(file => MediaTypes.IsPicture(file.Name) && !NoCover().IsMatch(file.Name))
        .OrderBy(file => !CoverName().IsMatch(file.Name))
        .ThenByDescending(file => file.Size)
        .Cast<FolderEntry?>()
        .FirstOrDefault();

    private string? CoverAbove(string folder) =>
        TrackNames.AlbumFolderOf(folder).Folder is var album && album == ArchivePath.Parent(folder)
            && CoverAmong(archive.List(album) ?? []) is { } cover
            ? ArchivePath.Join(album, cover.Name)
            : null;

    [GeneratedRegex("cover|folder|front|album", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CoverName();

    [GeneratedRegex(@"(\b|_)(back|inlay|artist|spectrogram)\.", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NoCover();

    [GeneratedRegex("^the (?=.)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Article();

    private sealed record FoundTrack(FoundFile File, Track Track);
}
