using Lada.Grains.Pictures;
using Lada.Grains.Storage;
using Orleans.Concurrency;

namespace Lada.Grains.Catalogue;

[Alias("catalogue-picture")]
internal interface ICataloguePictureGrain : IGrainWithStringKey
{
    /// <summary>Puts the picture in the cache if it can be made now, and returns its stamp; null if there is no such file.</summary>
    [Alias("make")]
    Task<string?> MakeAsync(PictureShape shape, string id);
}

[GrainType("catalogue-picture"), StatelessWorker]
internal sealed class CataloguePictureGrain(Sql sql, PictureCache cache) : Grain, ICataloguePictureGrain
{
    public async Task<string?> MakeAsync(PictureShape shape, string id)
    {
        if ((await sql.FirstAsync<CatalogueRow>($"{CatalogueRow.Select} WHERE c.id = @id", new { id }))?.ToFile() is not { } file)
        {
            return null;
        }

        var source = new PictureSource(file.StampFor(shape), file.PictureFor(shape)?.Path, file.Path, file.Duration);
        var isPoster = shape == PictureShape.Poster;
        await Task.Run(() => cache.EnsureAsync(source, isPoster ? Thumbnails.Tall : Thumbnails.Wide, alwaysCrop: isPoster));
        return source.Stamp;
    }
}
