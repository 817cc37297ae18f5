using Lada.Grains.Library.Artwork;
using Lada.Grains.Platform.Database;
using SkiaSharp;

namespace Lada.Grains.Library.Items;

/// <summary>The pictures of episodes, movies and discs. The variant is a <see cref="PictureShape"/>.</summary>
internal sealed class FileArtwork(Sql sql) : IArtworkSource
{
    public const string Source = "file";

    private static readonly SKSizeI BackdropSize = new(1600, 900);

    public string Name => Source;

    public async Task<Thumbnail?> FindAsync(string id, string? variant)
    {
        if ((await sql.FirstAsync<FileRow>($"{FileRow.Select} WHERE f.id = @id", new { id }))?.ToFile() is not { } file)
        {
            return null;
        }

        var shape = Enum.Parse<PictureShape>(variant!);
        var source = new PictureSource(file.StampFor(shape), file.PictureFor(shape)?.Path, file.Path, file.Duration);
        return shape switch
        {
            PictureShape.Poster => source.Cropped(Thumbnails.Tall),
            PictureShape.Backdrop => source.Cropped(BackdropSize),
            _ => source.Fitted(Thumbnails.Wide),
        };
    }
}
