using Lada.Grains.Features.Youtube;
using Lada.Grains.Platform.Database;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Tests.Features.Youtube;

public class RememberingTests(RememberingTests.Library fixture) : IClassFixture<RememberingTests.Library>
{
    private const string Tick = "aria-label=\"Watched\"";

    private static readonly string Channel = $"/youtube/channel/{TestArchive.Channel}";

    private TestLada Lada => fixture.Lada;

    [Fact]
    public async Task A_channels_page_has_each_visitors_own_ticks_and_links()
    {
        using var ann = await Lada.SignedInAsync("ann");
        var plain = await Lada.Viewer.GetStringAsync(Channel);
        Assert.Contains("vlc://", plain);
        Assert.Contains("/token/", await ann.GetStringAsync(Channel));
        Assert.Equal(plain, await Lada.Viewer.GetStringAsync(Channel));
        using var other = new LadaClient(Lada.Address);
        other.DefaultRequestHeaders.Add("Cookie", "lada-links=m3u");
        Assert.DoesNotContain("vlc://", await other.GetStringAsync(Channel));
        Assert.Contains("<mark>Second</mark>", await Lada.Viewer.GetStringAsync($"{Channel}?q=second"));
        Assert.Equal(plain, await Lada.Viewer.GetStringAsync(Channel));

        await ann.SubmitAsync("/youtube/video/second", "/youtube/video/second/watched", ("watched", "true"));
        Assert.Contains(Tick, await ann.GetStringAsync(Channel));
        Assert.DoesNotContain(Tick, await Lada.Viewer.GetStringAsync(Channel));
    }

    [Fact]
    public async Task A_long_scans_batches_are_followed_after_some_seconds_and_any_other_change_at_once()
    {
        const string InBulk = $"{YoutubeSql.RaiseRevision}, in_bulk = in_bulk + 1";
        var (sql, clock) = (Lada.Services.GetRequiredService<Sql>(), new HandClock());
        var revisions = new Revisions(sql, clock);
        var first = (await revisions.ReadAsync()).Videos;
        foreach (var (change, seconds, followed) in new[]
        {
            (InBulk, 1, 0), (InBulk, 1, 0), ("SELECT 1", 4, 2), (InBulk, 1, 2), (YoutubeSql.RaiseRevision, 0, 4), (InBulk, 60, 5),
        })
        {
            await sql.ExecuteAsync(change);
            clock.Elapsed += TimeSpan.FromSeconds(seconds);
            Assert.Equal(first + followed, (await revisions.ReadAsync()).Videos);
        }
    }

    public sealed class Library : LadaFixture
    {
        internal override async Task FillAsync(TestArchive archive)
        {
            await archive.AddVideoAsync("first", new { title = "First", upload_date = "20240102" });
            await archive.AddVideoAsync("second", new { title = "Second", upload_date = "20240101" });
        }
    }
}
