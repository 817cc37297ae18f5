using Lada.Grains.Library.Items;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Music;

internal enum AlbumOrder
{
    Artist,
    Title,
    Year,
    Added,
}

/// <summary>Narrows a list. Null leaves it whole.</summary>
/// <param name="Genre">Its id.</param>
[GenerateSerializer, Immutable, Alias("music-filter")]
internal sealed record MusicFilter(string? Search = null, string? Genre = null);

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
    Task<Paged<Album>> ListAlbumsAsync(MusicFilter filter, AlbumOrder order, Window window);

    /// <summary>Those who have an album of their own, by name.</summary>
    [Alias("artists")]
    Task<Paged<Artist>> ListArtistsAsync(string? search, Window window);

    /// <summary>By title.</summary>
    [Alias("tracks")]
    Task<Paged<Track>> ListTracksAsync(MusicFilter filter, Window window);

    /// <summary>By name.</summary>
    [Alias("genres")]
    Task<Paged<Genre>> ListGenresAsync(string? search, Window window);

    /// <summary>Null if no album has the genre.</summary>
    [Alias("genre")]
    Task<string?> FindGenreNameAsync(string id);

    [Alias("draw")]
    Task<List<Track>> DrawTracksAsync(int count, string? genre);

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
    // Every query has this condition. An album lies in one library, so its tracks need no test of their own.
    private static string IsVisible => Visibility.Current.Condition("library_root");

    private static string[]? Visible => Visibility.Current.Visible;

    public Task<Paged<Album>> ListAlbumsAsync(MusicFilter filter, AlbumOrder order, Window window) => PageAsync<Album>(
        "music_albums",
        order switch
        {
            AlbumOrder.Artist => "artist_rank, artist_id, year, title_rank",
            AlbumOrder.Title => "title_rank",
            AlbumOrder.Year => "year DESC, artist_rank",
            _ => "added_at DESC",
        },
        filter,
        window);

    public async Task<Paged<Artist>> ListArtistsAsync(string? search, Window window)
    {
        var query = QueryOf(search);
        if (query is "")
        {
            return new Paged<Artist>([], 0);
        }

        var rows = $"FROM music_albums WHERE {IsVisible}"
            + (query is null ? "" : " AND artist_words @@ @query::tsquery");
        var page = await sql.PageAsync<(string Id, int Albums, string Cover)>(
            $"""
            SELECT artist_id, count, (
                SELECT content FROM music_albums WHERE artist_id = page.artist_id AND {IsVisible}
                ORDER BY year DESC, id LIMIT 1)
            FROM (SELECT artist_id, count(*)::integer {rows} GROUP BY 1
                ORDER BY min(artist_rank), 1 OFFSET @Offset LIMIT @Limit) AS page;
            SELECT count(DISTINCT artist_id)::integer {rows}
            """,
            new { query, window.Offset, window.Limit, Visible });
        var artists = from row in page.Items
                      let cover = Sql.FromJson<Album>(row.Cover)
                      select new Artist(row.Id, cover.Artist, row.Albums, cover);
        return new Paged<Artist>([.. artists], page.Total);
    }

    public async Task<Paged<Track>> ListTracksAsync(MusicFilter filter, Window window)
    {
        var page = await PageAsync<Track>("music_tracks", "title_rank", filter, window);
        return page with { Items = await WithItemsAsync(page.Items) };
    }

    public async Task<Paged<Genre>> ListGenresAsync(string? search, Window window)
    {
        var all = await sql.ListAsync<(string Id, string Name, int Albums, string Cover)>(
            $"""
            SELECT genre, mode() WITHIN GROUP (ORDER BY name), count(*)::integer,
                (array_agg(id ORDER BY genre_ids[1] <> genre, added_at DESC, id))[1]
            FROM music_albums, unnest(genre_ids, genre_names) AS tagged (genre, name) WHERE {IsVisible} GROUP BY 1
            """,
            new { Visible });
        var terms = SearchWords.ToTerms(search ?? "");
        var page = window.Over(all
            .Where(genre =>
                search is null || (QueryOf(search) is not "" && SearchWords.Match(SearchWords.Of(genre.Name), terms)))
            .OrderBy(genre => Folding.SortKey(genre.Name), StringComparer.Ordinal)
            .ToList());
        var covers = await ListAsync<Album>(
            "SELECT content FROM music_albums WHERE id = ANY(@ids)",
            new { ids = page.Items.ConvertAll(genre => genre.Cover) });
        var genres = page.Items.Join(
            covers, genre => genre.Cover, album => album.Id,
            (genre, album) => new Genre(genre.Id, genre.Name, genre.Albums, album));
        return new Paged<Genre>([.. genres], page.Total);
    }

    public Task<string?> FindGenreNameAsync(string id) => sql.FirstAsync<string>(
        $"""
        SELECT mode() WITHIN GROUP (ORDER BY genre_names[array_position(genre_ids, @id)]) FROM music_albums
        WHERE genre_ids @> ARRAY[@id] AND {IsVisible}
        """,
        new { id, Visible });

    public async Task<List<Track>> DrawTracksAsync(int count, string? genre) =>
        await WithItemsAsync(await ListAsync<Track>(
            $"SELECT content {RowsOf("music_tracks", new MusicFilter(Genre: genre))} ORDER BY random() LIMIT @count",
            new { count, genre, Visible }));

    public async Task<List<Track>> FindTracksAsync(List<string> items) => await WithItemsAsync(await ListAsync<Track>(
        $"""
        SELECT content FROM music_tracks WHERE id IN (SELECT id FROM files WHERE item_id = ANY(@items)) AND {IsVisible}
        """,
        new { items, Visible }));

    public async Task<AlbumView?> GetAlbumAsync(string id)
    {
        // An album's id comes from its folder and its tags, so the old one leads to wherever its tracks have gone.
        var albums = await ListAsync<Album>(
            $"SELECT content FROM music_albums WHERE id = @id AND {IsVisible}",
            new { id = await ParentMoves.FollowAsync(sql, Track.Library, id), Visible });
        return albums is [var album] ? new AlbumView(album, await TracksOfAsync([album])) : null;
    }

    public async Task<ArtistView?> GetArtistAsync(string id)
    {
        var albums = await ListAsync<Album>(
            $"""
            SELECT content FROM music_albums WHERE (artist_id = @id OR guest_ids @> ARRAY[@id]) AND {IsVisible}
            ORDER BY artist_id <> @id, year, title_rank, id
            """,
            new { id, Visible });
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

    private static string RowsOf(string table, MusicFilter filter) => $"FROM {table} WHERE {IsVisible}"
        + (filter.Search is null ? "" : " AND words @@ @query::tsquery")
        + (filter.Genre is null ? "" : " AND genre_ids @> ARRAY[@genre]");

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

    private async Task<Paged<T>> PageAsync<T>(string table, string order, MusicFilter filter, Window window)
    {
        var query = QueryOf(filter.Search);
        var rows = RowsOf(table, filter);
        return query is "" ? new Paged<T>([], 0) : await sql.ReadAsync(
            $"SELECT content {rows} ORDER BY {order}, id OFFSET @Offset LIMIT @Limit; SELECT count(*)::integer {rows}",
            new { query, genre = filter.Genre, window.Offset, window.Limit, Visible },
            async results =>
                new Paged<T>((await results.ListAsync<string>()).ConvertAll(Sql.FromJson<T>), await results.ReadFirstAsync<int>()));
    }
}
