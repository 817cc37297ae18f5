using System.Text.RegularExpressions;
using Dapper;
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
    public string Name => "music";

    public int Version => 2;

    public IReadOnlyList<string> Roots => [Track.Root];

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
            var tags = await TagReader.ReadAsync(item.RealPathOf(file), cancel);
            var picture = item.Files is [_, var cover] ? item.PathOf(cover) : CoverAbove(item.Folder.Path);
            return TrackNames.TrackOf(item.PathOf(file), tags, picture, Stamps.Of(item.Files), file.Modified);
        }
        catch (ProgramFailedException failure)
        {
            problems.Add(file, file.Size == 0 ? "It is empty." : $"It is no sound file, or is damaged: {failure.Message}");
            return null;
        }
    }

    public async Task StoreAsync(NpgsqlConnection database, IReadOnlyList<ItemKey> replaced, IReadOnlyList<object> found)
    {
        var tracks = found.Cast<Track>().ToList();
        var left = await database.QueryAsync<string>(
            """
            DELETE FROM music_tracks WHERE id = ANY (@ids) RETURNING album_id;
            INSERT INTO music_tracks SELECT * FROM json_populate_recordset(NULL::music_tracks, @rows::json) ON CONFLICT (id) DO NOTHING
            """,
            new
            {
                ids = replaced.Select(key => Digest.Of(ArchivePath.Join(key.Folder, key.Item))).ToArray(),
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

    public Task FinishAsync(NpgsqlConnection database, int changedItems) =>
        changedItems < 1_000 ? Task.CompletedTask : database.ExecuteAsync("ANALYZE music_tracks, music_albums");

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
}
