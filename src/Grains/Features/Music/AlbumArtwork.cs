using Lada.Grains.Library.Artwork;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Music;

/// <summary>The cover of an album.</summary>
internal sealed class AlbumArtwork(Sql sql) : IArtworkSource
{
    public const string Source = "album";

    public string Name => Source;

    public async Task<Thumbnail?> FindAsync(string id, string? variant)
    {
        if (await sql.FirstAsync<string>("SELECT content FROM music_albums WHERE id = @id", new { id }) is not { } json)
        {
            return null;
        }

        var album = Sql.FromJson<Album>(json);
        return new PictureSource(album.Stamp, album.Picture, album.Media, 0).Cropped(Thumbnails.Square);
    }
}
