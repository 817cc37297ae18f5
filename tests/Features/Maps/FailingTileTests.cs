using System.Net;
using Lada.Grains.Features.Maps.Tiles;
using Lada.Grains.Platform.Cluster;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Tests.Features.Maps;

public class FailingTileTests
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UnixEpoch;
    private static readonly DataVersion Data = new(Edition: 1, Revision: 1);

    [Fact, Fast]
    public void Each_failure_doubles_the_wait_and_new_data_ends_it()
    {
        var once = new MetatileState().WithFailure("Why", Data, Now, jitter: 1);
        var twice = once.WithFailure("Why", Data, Now, jitter: 1);

        Assert.False(once.IsBackingOff(Data, Now.AddSeconds(2)));
        Assert.True(twice.IsBackingOff(Data, Now.AddSeconds(3)));
        Assert.False(twice.IsBackingOff(Data with { Revision = 2 }, Now));
    }

    [Fact]
    public async Task A_metatile_that_keeps_failing_backs_off_and_is_named_until_it_is_drawn()
    {
        const string Tile = "/maps/osm/3/1/1.png";
        const int Failures = 12;
        var metatile = Metatile.Of("osm", 3, 1, 1);
        await using var lada = await new TestLada().StartAsync();

        // A folder in the place of its file cannot be replaced. The admin's renders do not back off, so the wait grows at once.
        var obstacle = Directory.CreateDirectory(lada.Services.GetRequiredService<TileCache>().PathOf(metatile));
        for (var failure = 0; failure < Failures; failure++)
        {
            await Assert.ThrowsAsync<RenderException>(() => lada.Grains.Get<IMetatileGrain>(metatile.Key).RenderAsync(Urgency.Bulk));
        }

        await lada.StartAsync();
        obstacle.Delete();
        using var refusal = await lada.Viewer.GetAsync(Tile);
        Assert.Equal(HttpStatusCode.InternalServerError, refusal.StatusCode);
        Assert.Contains("The tile cannot be drawn", await refusal.Content.ReadAsStringAsync());
        Assert.Matches($"(?s)1 metatile.*osm/3/0/0.*{Failures} failures · never drawn", await lada.Admin.GetStringAsync("/admin"));
        Assert.Equal(HttpStatusCode.OK, await lada.Viewer.StatusAsync("/maps/osm/2/0/0.png"));

        await lada.Admin.PostAsync("/admin/maps/retry", null);
        await Wait.UntilAsync(async () => (await lada.Admin.JsonAsync("/api/maps")).Text("failingCount") == "0", "it is drawn");

        Assert.Equal(HttpStatusCode.OK, await lada.Viewer.StatusAsync(Tile));
        Assert.True((await lada.Grains.Get<IMetatileGrain>(metatile.Key).GetStateAsync()).LastRender is { Bytes: > 0, Seconds: > 0 });
    }
}
