using Lada.Tests.Library.Playback.Streaming;

namespace Lada.Tests.Browser.Playing;

public sealed class FailoverTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task A_film_plays_on_by_itself_after_its_silo_is_killed()
    {
        await using var folder = new TempFolder();
        var archive = new TestArchive(folder["archive"]);
        await archive.AddFilmAsync("Xvid", seconds: 400);
        var database = await SharedPostgres.CopyPreparedDatabaseAsync();
        await using var web = await ServeAsync("web", "web,fetch");
        await using var one = await ServeAsync("one", "render");
        using var client = new LadaClient(web.Address, LadaClient.Token);
        await client.ScanAsync();

        var (page, _) = await chromium.OpenAsync(web.Address);
        var tab = PlayerTab.Of(page);
        await tab.OpenAsync($"/play/{await client.ItemAsync("Xvid")}");
        await tab.ListenAsync();
        await tab.PlayAsync();
        await using var other = await ServeAsync("other", "render");
        await one.KillAsync();

        // Nothing has been made for this place yet.
        await tab.SeekAsync(300);
        await tab.UntilPastAsync(302);
        await tab.PauseAsync();
        await tab.SeekAsync(301.02);
        await tab.UntilItShowsAsync(MarkedFilms.ShownAt("Xvid", 301.02), tolerance: 0.041);
        Assert.Equal(0, await tab.ShiftAsync(), tolerance: 0.001);
        Assert.All(Encoders.Reading(archive), encoder => Assert.Equal(other.Id, encoder.Lada));

        Task<LadaProcess> ServeAsync(string name, string roles) =>
            LadaProcess.ServeAsync(folder[name], new(LadaProcess.SettingsFor(database, archive.Root)) { ["LADA_ROLES"] = roles });
    }
}
