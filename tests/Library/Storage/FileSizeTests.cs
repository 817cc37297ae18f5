using Lada.Grains.Library.Items;
using Lada.Grains.Library.Storage;
using Lada.Grains.Platform.Database;

namespace Lada.Tests.Library.Storage;

public class FileSizeTests
{
    [Fact, Fast]
    public async Task A_present_file_counts_once_and_with_its_pieces()
    {
        await using var database = await TestDatabase.CreateAsync();
        var disc = Sql.ToJson(MediaContents.None with { Pieces = [new FilePiece("2.vob", 20), new FilePiece("3.vob", 300)] });
        await database.Sql.ExecuteAsync(
            """
            INSERT INTO files (id, item_id, library, state, path, folder, scan_item, size, modified_ticks, fingerprint, duration, contents)
            SELECT id, id, '', state, path, '', '', size, 0, 0, 0, contents FROM (VALUES
                ('disc', 'present', '1.vob', 1, @disc),
                ('track1', 'present', 'album.flac', 4000, '{}'), ('track2', 'present', 'album.flac', 4000, '{}'),
                ('lost', 'missing', 'lost.mkv', 50000, '{}'), ('trashed', 'deleted', 'trashed.mkv', 600000, '{}')
            ) AS made (id, state, path, size, contents)
            """,
            new { disc });

        Assert.Equal(4321, await database.Sql.FirstAsync<long>($"SELECT sum(bytes)::bigint FROM ({FileSizes.Where("true")}) AS sized"));
    }
}
