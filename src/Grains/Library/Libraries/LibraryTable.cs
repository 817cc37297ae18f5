using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Libraries;

/// <summary>A row of the table libraries, which explains it.</summary>
internal sealed record LibraryRow
{
    public string Id { get; init; } = "";

    public string Kind { get; init; } = "";

    public string Name { get; init; } = "";

    public string? Folder { get; init; }

    public string[] Exclude { get; init; } = [];

    public bool MayDelete { get; init; }

    public bool IsRemoved { get; init; }

    /// <param name="fromSettings">The libraries that the settings give.</param>
    /// <returns>Null if it is removed, or is about a library that the settings no longer give.</returns>
    public MediaLibrary? ToLibrary(IEnumerable<MediaLibrary> fromSettings)
    {
        if (IsRemoved)
        {
            return null;
        }

        var library = Folder is null
            ? fromSettings.FirstOrDefault(one => one.Id == Id)
            : MediaLibrary.Further(Id, Kind, Folder, LibraryOrigin.Admin);
        return library is null ? null : library with { Name = Name, Exclude = Exclude, MayDelete = MayDelete };
    }
}

/// <summary>The statements on the tables libraries and visitor_limits.</summary>
internal sealed class LibraryTable(Sql sql)
{
    public Task<(List<LibraryRow> Rows, AccessLimits Visitors)> ReadAsync() => sql.ReadAsync(
        """
        SELECT id, kind, name, folder, exclude, may_delete, is_removed FROM libraries ORDER BY added_at, id;
        SELECT limits FROM visitor_limits
        """,
        arguments: null,
        async results =>
        {
            var rows = await results.ListAsync<LibraryRow>();
            var limits = await results.ReadFirstOrDefaultAsync<string>();
            return (rows, limits is null ? AccessLimits.None : Sql.FromJson<AccessLimits>(limits));
        });

    public Task SaveAsync(MediaLibrary library) => sql.ExecuteAsync(
        """
        INSERT INTO libraries VALUES (@Id, @Kind, @Name, @folder, @Exclude, @MayDelete)
        ON CONFLICT (id) DO UPDATE SET
            name = excluded.name, folder = excluded.folder, exclude = excluded.exclude,
            may_delete = excluded.may_delete, is_removed = false
        """,
        new
        {
            library.Id,
            library.Kind,
            library.Name,
            folder = library.Origin == LibraryOrigin.Admin ? library.Folder : null,
            library.Exclude,
            library.MayDelete,
        });

    public Task RemoveAsync(string id) =>
        sql.ExecuteAsync("UPDATE libraries SET is_removed = true WHERE id = @id", new { id });

    public Task SaveVisitorLimitsAsync(AccessLimits limits) => sql.ExecuteAsync(
        """
        INSERT INTO visitor_limits (limits) VALUES (@json)
        ON CONFLICT (is_only_row) DO UPDATE SET limits = excluded.limits
        """,
        new { json = Sql.ToJson(limits) });
}
