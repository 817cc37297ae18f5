using Lada.Grains.Library.Storage;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Youtube.Upstream;

internal sealed class ChannelTitles(Sql sql) : IParentTitles
{
    public IReadOnlyList<string> Libraries => [VideoItems.Library];

    public async Task<Dictionary<string, string>> FindAsync(string[] parents) =>
        (await sql.ListAsync<(string, string)>("SELECT id, title FROM channels WHERE id = ANY(@parents)", new { parents })).ToDictionary();
}
