using Lada.Grains.Library.Items;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Music;

internal enum AlbumOrder
{
    Artist,
    Title,
    Year,
    Added,
}

[GenerateSerializer, Immutable, Alias("music-album-view")]
internal sealed record AlbumView(Album Album, List<Track> Tracks);

/// <param name="Guest">Albums of others that have the artist on some track.</param>
/// <param name="Tracks">Of both, in their order.</param>
[GenerateSerializer, Immutable, Alias("music-artist-view")]
internal sealed record ArtistView(string Id, string Name, List<Album> Own, List<Album> Guest, List<Track> Tracks);

[Alias("music")]
internal interface IMusicGrain : IGrainWithStringKey
{
    [Alias("albums")]
    Task<Paged<Album>> ListAlbumsAsync(string? search, AlbumOrder order, Window window);

    /// <summary>Those who have an album of their own, by name.</summary>
    [Alias("artists")]
    Task<Paged<Artist>> ListArtistsAsync(string? search, Window window);

    /// <summary>By title.</summary>
    [Alias("tracks")]
    Task<Paged<Track>> ListTracksAsync(string? search, Window window);

    [Alias("draw")]
    Task<List<Track>> DrawTracksAsync(int count);

    /// <summary>The tracks that are these items.</summary>
    [Alias("of-items")]
    Task<List<Track>> FindTracksAsync(List<string> items);

    [Alias("album")]
    Task<AlbumView?> GetAlbumAsync(string id);

    [Alias("artist")]
    Task<ArtistView?> GetArtistAsync(string id);
}

[GrainType("music"), StatelessWorker]
internal sealed class MusicGrain(Sql sql) : Grain, IMusicGrain
{
    public Task<Paged<Album>> ListAlbumsAsync(string? search, AlbumOrder order, Window window) => PageAsync<Album>(
        "music_albums",
        order switch
        {
            AlbumOrder.Artist => "artist_rank, artist_id, year, title_rank",
            AlbumOrder.Title => "title_rank",
            AlbumOrder.Year => "year DESC, artist_rank",
            _ => "added_at DESC",
        },
        search,
        window);

    public async Task<Paged<Artist>> ListArtistsAsync(string? search, Window window)
    {
        var query = QueryOf(search);
        if (query is "")
        {
            return new Paged<Artist>([], 0);
        }

        var rows = query is null ? "FROM music_albums" : "FROM music_albums WHERE artist_words @@ @query::tsquery";
        var page = await sql.PageAsync<(string Id, int Albums, string Cover)>(
            $"""
            SELECT artist_id, count, (SELECT content FROM music_albums WHERE artist_id = page.artist_id ORDER BY year DESC, id LIMIT 1)
            FROM (SELECT artist_id, count(*)::integer {rows} GROUP BY 1
                ORDER BY min(artist_rank), 1 OFFSET @Offset LIMIT @Limit) AS page;
            SELECT count(DISTINCT artist_id)::integer {rows}
            """,
            new { query, window.Offset, window.Limit });
        var artists = from row in page.Items
                      let cover = Sql.FromJson<Album>(row.Cover)
                      select new Artist(row.Id, cover.Artist, row.Albums, cover);
        return new Paged<Artist>([.. artists], page.Total);
    }

    public async Task<Paged<Track>> ListTracksAsync(string? search, Window window)
    {
        var page = await PageAsync<Track>("music_tracks", "title_rank", search, window);
        return page with { Items = await WithItemsAsync(page.Items) };
    }

    public async Task<List<Track>> DrawTracksAsync(int count) =>
        await WithItemsAsync(await ListAsync<Track>("SELECT content FROM music_tracks ORDER BY random() LIMIT @count", new { count }));

    public async Task<List<Track>> FindTracksAsync(List<string> items) => await WithItemsAsync(await ListAsync<Track>(
        "SELECT content FROM music_tracks WHERE id IN (SELECT id FROM files WHERE item_id = ANY(@items))", new { items }));

    public async Task<AlbumView?> GetAlbumAsync(string id)
    {
        // An album's id comes from its folder and its tags, so the old one leads to wherever its tracks have gone.
        var albums = await ListAsync<Album>(
            "SELECT content FROM music_albums WHERE id = @id", new { id = await ParentMoves.FollowAsync(sql, Track.Library, id) });
        return albums is [var album] ? new AlbumView(album, await TracksOfAsync([album])) : null;
    }

    public async Task<ArtistView?> GetArtistAsync(string id)
    {
        var albums = await ListAsync<Album>(
            """
            SELECT content FROM music_albums WHERE artist_id = @id OR guest_ids @> ARRAY[@id]
            ORDER BY artist_id <> @id, year, title_rank, id
            """,
            new { id });
        var own = albums.FindAll(album => IsNamed(album.Artist));
        var tracks = (await TracksOfAsync(albums))
            .FindAll(track => track.Artists.Exists(IsNamed) || own.Exists(album => album.Id == track.AlbumId));
        return (own.FirstOrDefault()?.Artist ?? tracks.FirstOrDefault()?.Artists.Find(IsNamed)) is { } name
            ? new ArtistView(id, name, own, [.. albums.Except(own)], tracks)
            : null;

        bool IsNamed(string artist) => Album.IdOfArtist(artist) == id;
    }

    // Null without a search; empty for one with no word in it, which matches nothing.
    private static string? QueryOf(string? search) =>
        search is null ? null : SearchWords.ToTsQuery(SearchWords.ToTerms(search));

    private async Task<List<Track>> TracksOfAsync(List<Album> albums)
    {
        var ids = albums.Select(album => album.Id).ToArray();
        var tracks = await ListAsync<Track>("SELECT content FROM music_tracks WHERE album_id = ANY (@ids)", new { ids });
        var byAlbum = (await WithItemsAsync(tracks)).ToLookup(track => track.AlbumId);
        return [.. ids.SelectMany(id => Track.InOrder(byAlbum[id]))];
    }

    private async Task<List<Track>> WithItemsAsync(List<Track> tracks)
    {
        var rows = await sql.ListAsync<(string, string)>(
            "SELECT id, item_id FROM files WHERE id = ANY(@ids)", new { ids = tracks.ConvertAll(track => track.Id) });
        var items = rows.ToDictionary();
        return tracks.ConvertAll(track => track with { Item = items[track.Id] });
    }

    private async Task<List<T>> ListAsync<T>(string query, object arguments) =>
        (await sql.ListAsync<string>(query, arguments)).ConvertAll(Sql.FromJson<T>);

    private async Task<Paged<T>> PageAsync<T>(string table, string order, string? search, Window window)
    {
        var query = QueryOf(search);
        var rows = query is null ? $"FROM {table}" : $"FROM {table} WHERE words @@ @query::tsquery";
        return query is "" ? new Paged<T>([], 0) : await sql.ReadAsync(
            $"SELECT content {rows} ORDER BY {order}, id OFFSET @Offset LIMIT @Limit; SELECT count(*)::integer {rows}",
            new { query, window.Offset, window.Limit },
            async results =>
                new Paged<T>((await results.ListAsync<string>()).ConvertAll(Sql.FromJson<T>), await results.ReadFirstAsync<int>()));
    }
}
