using Lada.Grains.Library.Artwork;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Items;

[Alias("catalogue-picture")]
internal interface ICataloguePictureGrain : IGrainWithStringKey
{
    /// <summary>Null if there is no such file.</summary>
    [Alias("find")]
    Task<Thumbnail?> FindAsync(PictureShape shape, string id);
}

[GrainType("catalogue-picture"), StatelessWorker]
internal sealed class CataloguePictureGrain(Sql sql) : Grain, ICataloguePictureGrain
{
    public async Task<Thumbnail?> FindAsync(PictureShape shape, string id)
    {
        if ((await sql.FirstAsync<CatalogueRow>($"{CatalogueRow.Select} WHERE c.id = @id", new { id }))?.ToFile() is not { } file)
        {
            return null;
        }

        var source = new PictureSource(file.StampFor(shape), file.PictureFor(shape)?.Path, file.Path, file.Duration);
        return shape == PictureShape.Poster ? source.Cropped(Thumbnails.Tall) : source.Fitted(Thumbnails.Wide);
    }
}
