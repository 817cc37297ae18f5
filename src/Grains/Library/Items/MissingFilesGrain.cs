using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Items;

/// <summary>The missing files of all items but videos, which their own section lists.</summary>
[Alias("missing-files")]
internal interface IMissingFilesGrain : IGrainWithStringKey
{
    /// <summary>Where they were last seen.</summary>
    [Alias("list")]
    Task<Paged<string>> ListAsync(Window window);

    /// <summary>Takes them off the pages. Their rows stay, so that one which returns has its id, ticks and tags again.</summary>
    [Alias("forget")]
    Task ForgetAsync();
}

[GrainType("missing-files"), StatelessWorker(2)]
internal sealed class MissingFilesGrain(Sql sql) : Grain, IMissingFilesGrain
{
    public const string AreMissing =
        $"state = 'missing' AND (SELECT kind FROM items WHERE id = item_id) <> '{ItemKinds.Video}'";

    public Task<Paged<string>> ListAsync(Window window) => sql.PageAsync<string>(
        $"""
        SELECT path FROM files WHERE {AreMissing} ORDER BY path LIMIT @Limit OFFSET @Offset;
        SELECT count(*) FROM files WHERE {AreMissing}
        """,
        window);

    public Task ForgetAsync() => sql.ExecuteAsync(
        $"""
        WITH changed AS (UPDATE files SET state = 'hidden' WHERE {AreMissing} RETURNING library, parent)
        {ParentRevisions.RaiseChanged}
        """);
}
