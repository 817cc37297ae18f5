using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Items;

/// <summary>Tells an item which VobSub and SUP files the scan has found beside its own.</summary>
internal sealed class PictureSubtitleDetails(string kind, Sql sql) : IItemDetails
{
    public string Kind => kind;

    public async Task<ItemView> AddAsync(ItemView view)
    {
        var ids = view.Files.Where(file => !file.Missing).Select(file => file.Id).OfType<string>().ToArray();
        var rows =
            await sql.ListAsync<string>("SELECT contents FROM files WHERE id = ANY(@ids) ORDER BY path", new { ids });
        var tracks = rows.SelectMany(row => Sql.FromJson<MediaContents>(row).PictureSubtitles);
        return view with { PictureSubtitles = [.. tracks.Distinct()] };
    }
}
