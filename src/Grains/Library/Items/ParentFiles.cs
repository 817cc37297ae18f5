using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Items;

/// <summary>What a grain has made of one parent's files, kept until one of them changes.</summary>
internal sealed class ParentFiles<TReading, TMade>(Sql sql, string library, Func<List<(MediaFile File, TReading Reading)>, TMade> make)
{
    private readonly Cache<string, TMade> made = new(limit: 1);

    public async Task<TMade> GetAsync(string parent = "")
    {
        var revision = await sql.FirstAsync<long>(ParentRevisions.Read, new { library, parent });
        return await made.GetAsync(parent, revision, () => ReadAsync(parent));
    }

    private async Task<TMade> ReadAsync(string parent)
    {
        var rows = await sql.ListAsync<FileRow>(
            $"{FileRow.Select} WHERE f.library = @library AND f.parent = @parent AND {FileRow.IsListed}", new { library, parent });
        return make(rows.ConvertAll(row => (row.ToFile(), Sql.FromJson<TReading>(row.Reading))));
    }
}
