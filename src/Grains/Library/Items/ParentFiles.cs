using Lada.Grains.Library.Libraries;
using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Items;

/// <summary>
/// What a grain has made of those of one parent's files that the caller may see, kept until one of them changes.
/// </summary>
internal sealed class ParentFiles<TReading, TMade>(
    Sql sql, string library, Func<List<(MediaFile File, TReading Reading)>, Task<TMade>> make)
{
    // A household has few different sets of libraries among its accounts.
    private readonly Cache<(string Parent, string Visibility), TMade> made = new(limit: 4);

    public ParentFiles(Sql sql, string library, Func<List<(MediaFile File, TReading Reading)>, TMade> make)
        : this(sql, library, files => Task.FromResult(make(files)))
    {
    }

    public async Task<TMade> GetAsync(string parent = "")
    {
        var visibility = Visibility.Current;
        var revision = await sql.FirstAsync<long>(ParentRevisions.Read, new { library, parent });
        return await made.GetAsync((parent, visibility.Key), revision, () => ReadAsync(parent, visibility));
    }

    private async Task<TMade> ReadAsync(string parent, Visibility visibility)
    {
        var rows = await sql.ListAsync<FileRow>(
            $"{FileRow.Select} WHERE f.library = @library AND f.parent = @parent AND {FileRow.IsListed}", new { library, parent });
        rows.RemoveAll(row => !visibility.Allows(row.Path));
        return await make(rows.ConvertAll(row => (row.ToFile(), Sql.FromJson<TReading>(row.Reading))));
    }
}
