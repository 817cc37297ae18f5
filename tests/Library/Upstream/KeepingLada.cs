using Lada.Grains.Library.Upstream;
using Lada.Grains.Platform.Database;
using Lada.Tests.Features.Youtube.Fetching;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Tests.Library.Upstream;

/// <summary>One Lada for the tests of storage and of what is only here. Each test has sites and folders of its own.</summary>
public sealed class KeepingLada : LadaFixture
{
    internal override TestLada Lada { get; } = VideoSite.NewLada();

    internal Sql Sql => Lada.Services.GetRequiredService<Sql>();
}

[CollectionDefinition(nameof(KeepingLada))]
public sealed class SharingKeepingLada : ICollectionFixture<KeepingLada>;

internal static class UpstreamStates
{
    /// <summary>For SQL: "there", "gone" or "unknown", by the conditions that the product uses.</summary>
    public static string Of(string item) =>
        $"CASE WHEN {UpstreamSql.IsStillUpstream(item)} THEN 'there' WHEN {UpstreamSql.IsOnlyHere(item)} THEN 'gone' ELSE 'unknown' END";

    /// <summary>The state of each video, with spaces between them.</summary>
    public static async Task<string> StatesOfAsync(this Sql sql, params string[] videos) => string.Join(
        ' ',
        await sql.ListAsync<string>(
            $"SELECT {Of("'v-' || id")} FROM unnest(@videos) WITH ORDINALITY AS asked (id, place) ORDER BY place", new { videos }));

    public static Task<List<string>> ItemsOfSourceAsync(this Sql sql, string source) =>
        sql.ListAsync<string>("SELECT item_id FROM source_items WHERE source = @source ORDER BY 1", new { source });

    /// <summary>Changes whenever a row is written or locked.</summary>
    public static Task<string?> RowVersionsAsync(this Sql sql) => sql.FirstAsync<string>(
        """
        SELECT string_agg(version, ' ' ORDER BY version) FROM (
            SELECT concat(item_id, xmin, xmax) FROM upstream_items
            UNION ALL SELECT concat(item_id, xmin, xmax) FROM source_items
            UNION ALL SELECT concat(item_id, xmin, xmax) FROM listed_videos) AS rows (version)
        """);
}
