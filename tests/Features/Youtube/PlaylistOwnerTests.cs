using Lada.Tests.Features.Podcasts;

namespace Lada.Tests.Features.Youtube;

[Collection(nameof(SharedLada))]
public class PlaylistOwnerTests(SharedLada shared)
{
    [Fact]
    public async Task A_playlist_names_the_account_that_made_it_also_after_someone_else_has_edited_it()
    {
        const string Form = "/youtube/playlists/new";
        using var maker = await shared.Lada.SignedInAsync("maker");
        using var made = await maker.SubmitAsync(Form, Form, ("title", "Mine"), ("visibility", "shared"));
        var page = made.Headers.Location!.ToString();

        await shared.Lada.Viewer.SubmitAsync(Form, $"{page}/edit", ("title", "Ours"));

        Assert.Matches("(?s)by maker.*<h1>Ours</h1>", await shared.Lada.Viewer.GetStringAsync(page));
    }
}
