using Lada.Grains.Features.Youtube;

namespace Lada.Tests.Features.Youtube.Fetching;

public class ChannelSubscriptionTests : VideoSiteTests
{
    [Theory, Fast]
    [InlineData("https://www.youtube.com/channel/UCa", true)]
    [InlineData("https://www.youtube.com/channel/UCa/videos", true)]
    [InlineData("https://www.youtube.com/@caf%C3%A9/shorts", true)]
    [InlineData("https://www.youtube.com/channel/UCab", false)]
    [InlineData("https://www.youtube.com/@caf%C3%A9s", false)]
    [InlineData("https://other.example/@caf%C3%A9", false)]
    [InlineData("https://www.youtube.com/playlist?list=UCa", false)]
    public void An_address_names_a_channel_by_its_id_or_its_handle(string address, bool names) =>
        Assert.Equal(names, YoutubeLink.NamesChannel(new Uri(address), "UCa", "@Café"));

    [Fact]
    public async Task The_page_follows_its_source_from_the_first_check_over_a_pause_to_another_address()
    {
        const string Page = $"/youtube/channel/{VideoSite.Channel}";
        await Site.UploadAsync("firstvideo1");
        await Lada.StartAsync();
        var (source, sync) = await Site.SubscribeAsync(Admin);
        await Admin.WaitForTaskAsync(sync);

        await Lada.StartAsync();
        var forViewer = await Lada.Viewer.GetStringAsync(Page);
        Assert.Matches("(?s)>subscribed</span>.*Last seen on its site", forViewer);
        Assert.DoesNotContain("/admin/sources", forViewer);

        using var browser = await Lada.SignedInAsync("second", isAdmin: true);
        var forAdmin = await browser.GetStringAsync(Page);
        Assert.Contains(forAdmin.Links(), link => link.Text == "Edit" && link.Href == $"/admin/sources/{source}");
        Assert.DoesNotContain(forAdmin.Links(), link => link.Text == "Subscribe");

        await browser.SubmitAsync(Page, $"/admin/sources/{source}/pause", ("paused", "true"));
        Assert.Contains("subscription paused", await Lada.Viewer.GetStringAsync(Page));
        Assert.Contains(">Resume<", await browser.GetStringAsync(Page));

        await Admin.CallAsync("PATCH", $"/api/sources/{source}", new { url = $"{Site.Address}/channel/UCother" });
        Assert.DoesNotContain("id=\"subscription\"", await Lada.Viewer.GetStringAsync(Page));
        Assert.Contains((await browser.GetStringAsync(Page)).Links(), link => link.Text == "Subscribe");
    }

    [Fact]
    public async Task A_source_that_was_never_checked_is_found_by_its_address_and_forgotten_when_it_is_removed()
    {
        const string Page = $"/youtube/channel/{TestArchive.Channel}";
        await Lada.Archive.AddVideoAsync("plain");
        await Lada.StartAsync();
        var source = await Admin.CallAsync("POST", "/api/sources", new { kind = "youtube", url = TestArchive.Channel, paused = true });

        Assert.Contains(">Resume<", await Admin.GetStringAsync(Page));

        await Admin.CallAsync("DELETE", $"/api/sources/{source.Text("id")}");
        Assert.DoesNotContain("id=\"subscription\"", await Lada.Viewer.GetStringAsync(Page));
    }
}
