using System.Net;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;
using Lada.Tests.Admin.Accounts;

namespace Lada.Tests.Platform.Access;

/// <summary>What holds for every form: it is carried out once, and comes back whole if it is refused.</summary>
[Collection(nameof(OpenHouse))]
public class FormTests(OpenHouse house)
{
    private const string Accounts = "/admin/accounts";
    private const string NewPlaylist = "/youtube/playlists/new";

    private TestLada Lada => house.Lada;

    [Fact]
    public async Task A_double_click_makes_one_playlist_and_both_clicks_lead_to_it()
    {
        using var browser = new LadaClient(Lada.Address);
        var token = (await browser.GetStringAsync(NewPlaylist)).FormTokenIn();
        var answers = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => PostAsync(browser, NewPlaylist, NewPlaylist, token, ("title", "Clicked twice"))));

        Assert.Single(answers.Select(answer => answer.Headers.Location).Distinct());
        Assert.Single((await browser.JsonAsync("/api/playlists")).Each("title"), "Clicked twice");
    }

    [Fact]
    public async Task A_form_that_is_sent_again_after_another_is_carried_out_again()
    {
        using var browser = await Lada.SignedInAsync("fickle");
        var token = (await browser.GetStringAsync("/account")).FormTokenIn();
        foreach (var watched in new[] { "true", "false", "true" })
        {
            await PostAsync(browser, "/account", "/youtube/video/one/watched", token, ("watched", watched));
        }

        Assert.True((await browser.JsonAsync("/api/videos/one")).Flag("watched"));
    }

    [Fact]
    public async Task A_reload_never_replaces_the_password_that_was_just_made()
    {
        using LadaClient admin = await AdminAsync(), browser = await Lada.SignedInAsync("forgetful");
        var page = await admin.GetStringAsync(Accounts);
        var version = Parse(page).QuerySelector("input[value=forgetful] + input")!.GetAttribute("value")!;
        (string, string)[] form = [("change", "password"), ("name", "forgetful"), ("version", version)];

        var shown = await PasswordInAsync(await PostAsync(admin, Accounts, Accounts, page.FormTokenIn(), form));
        Assert.Equal(shown, await PasswordInAsync(await PostAsync(admin, Accounts, Accounts, page.FormTokenIn(), form)));

        // This stands for a reload days later, when the first answer is forgotten.
        using var later = await admin.SubmitAsync(Accounts, Accounts, form);
        Assert.Contains("has got a new password already", await later.Content.ReadAsStringAsync());
        Assert.Equal(HttpStatusCode.Redirect, (await new LadaClient(Lada.Address).SignInAsync(shown, user: "forgetful")).StatusCode);

        static async Task<string> PasswordInAsync(HttpResponseMessage answer) =>
            Parse(await answer.Content.ReadAsStringAsync()).QuerySelector("input[readonly]")!.GetAttribute("value")!;
    }

    [Fact]
    public async Task Removing_an_account_asks_first()
    {
        using LadaClient admin = await AdminAsync(), browser = await Lada.SignedInAsync("leaving");
        var list = Parse(await admin.GetStringAsync(Accounts));
        Assert.Empty(list.QuerySelectorAll("button[value=remove]"));

        var question = await admin.GetStringAsync(list.QuerySelector("a[href*=leaving][href*=remove]")!.GetAttribute("href"));
        Assert.Equal("Remove leaving?", Parse(question).QuerySelector("h1")!.TextContent);
        Assert.Equal(HttpStatusCode.OK, await browser.StatusAsync("/account"));
    }

    [Theory]
    [InlineData(Accounts, Accounts, "name", "two words", "A user name has", "change=add&admin=on")]
    [InlineData("/admin", "/admin/maps/prerender", "zoom", "99", "zoom must be", "layer=osm")]
    [InlineData("/admin/downloads", "/admin/downloads", "bandwidth", "\"lots\" <b>", "bandwidth must be", "atOnce=7")]
    [InlineData("/youtube/video/one/save", "/youtube/video/one/save", "title", " ", "Give the playlist a title", "")]
    [InlineData("/git", "/admin/git", "urls", "not an address", "The list cannot be used", "")]
    public async Task A_refused_form_comes_back_as_it_was_typed_with_the_reason_at_its_field(
        string page, string action, string field, string value, string reason, string others)
    {
        using var admin = await AdminAsync();
        var fields = others.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => (pair.Split('=')[0], pair.Split('=')[1]));
        var token = (await admin.GetStringAsync(page)).FormTokenIn();
        using var answer = await PostAsync(admin, page, action, token, [.. fields, (field, value)]);

        Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
        var back = Parse(await answer.Content.ReadAsStringAsync());
        var blamed = back.QuerySelector("[aria-invalid=true]")!;
        Assert.Equal((field, value), (blamed.GetAttribute("name"), blamed.GetAttribute("value") ?? blamed.TextContent));
        Assert.Contains(reason, back.GetElementById(blamed.GetAttribute("aria-describedby")!)!.TextContent);
        Assert.Equal(page, blamed.Closest("form")!.QuerySelector("[name=_page]")!.GetAttribute("value"));
    }

    [Fact]
    public async Task A_form_that_only_asks_comes_back_too()
    {
        using var answer = await Lada.Viewer.AskAsync("/youtube/video/one?t=halfway", ("Accept", "text/html"));
        Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
        var blamed = Parse(await answer.Content.ReadAsStringAsync()).QuerySelector("[aria-invalid=true]")!;
        Assert.Equal(("t", "halfway"), (blamed.GetAttribute("name"), blamed.GetAttribute("value")));
    }

    [Fact]
    public async Task An_expired_form_comes_back_and_can_be_sent_again()
    {
        using var browser = new LadaClient(Lada.Address);
        using var expired = await PostAsync(browser, NewPlaylist, NewPlaylist, "from last month", ("title", "Long in the making"));
        var page = await expired.Content.ReadAsStringAsync();
        Assert.Contains("This form had expired", page);
        Assert.Contains("value=\"Long in the making\"", page);

        using var again = await PostAsync(browser, NewPlaylist, NewPlaylist, page.FormTokenIn(), ("title", "Long in the making"));
        Assert.Equal(HttpStatusCode.Redirect, again.StatusCode);
    }

    [Fact]
    public async Task What_another_site_has_posted_is_not_put_into_a_form()
    {
        using var answer = await PostAsync(Lada.Viewer, $"http://elsewhere.example{NewPlaylist}", NewPlaylist, "", ("title", "Planted"));
        var page = await answer.Content.ReadAsStringAsync();
        Assert.Equal("This form has expired", Parse(page).QuerySelector("h1")!.TextContent);
        Assert.DoesNotContain("Planted", page);
    }

    [Fact]
    public async Task With_no_session_a_browser_is_led_to_sign_in_and_back()
    {
        using var form = await PostAsync(Lada.Viewer, "/admin/sources?page=2", "/admin/scan", "");
        Assert.Equal("/login?next=%2Fadmin%2Fsources%3Fpage%3D2&ended=1", form.Headers.Location?.ToString());
        Assert.Contains("Your session has ended", await Lada.Viewer.GetStringAsync(form.Headers.Location));

        using var link = await Lada.Viewer.AskAsync("/api/tasks", ("Accept", "text/html"));
        Assert.Equal("/login?next=%2Fapi%2Ftasks", link.Headers.Location?.ToString());
    }

    [Fact]
    public async Task A_script_with_no_session_is_refused_and_not_redirected() =>
        Assert.Equal(HttpStatusCode.Unauthorized, (await Lada.Viewer.PostAsync("/admin/scan", null)).StatusCode);

    [Theory]
    [InlineData(NewPlaylist, "application/x-www-form-urlencoded")]
    [InlineData("/api/sources", "application/json")]
    public async Task A_body_that_is_too_large_is_told_the_limit(string path, string type)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, path) { Content = new StringContent(new string(' ', 2 << 20), null, type) };
        request.Headers.ExpectContinue = true;
        using var client = new LadaClient(Lada.Address, type == "application/json" ? LadaClient.Token : null);
        await client.GetStringAsync(NewPlaylist);
        using var answer = await client.SendAsync(request);
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, answer.StatusCode);
        Assert.Contains("1,048,576 bytes", await answer.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task An_address_that_is_too_long_is_told_the_limit()
    {
        using var answer = await Lada.Viewer.GetAsync($"/search?q={new string('x', 20_000)}");
        Assert.Equal(HttpStatusCode.RequestUriTooLong, answer.StatusCode);
        Assert.Contains("at most 16,384", await answer.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_full_data_disk_is_named_as_the_cause()
    {
        const string FullForOnePlaylist =
            """
            CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
            CREATE TRIGGER no_space BEFORE INSERT ON grain_states FOR EACH ROW
            WHEN (position('One too many' IN NEW.payload) > 0) EXECUTE FUNCTION no_space()
            """;
        await SharedPostgres.ExecuteAsync(Lada.Database, FullForOnePlaylist);
        using var answer = await Lada.Viewer.SubmitAsync(NewPlaylist, NewPlaylist, ("title", "One too many"));
        Assert.Equal("The data disk is full", Parse(await answer.Content.ReadAsStringAsync()).QuerySelector("h1")!.TextContent);
    }

    private static IHtmlDocument Parse(string html) => new HtmlParser().ParseDocument(html);

    /// <summary>With the headers that a browser sends over plain http.</summary>
    private static async Task<HttpResponseMessage> PostAsync(
        LadaClient browser, string page, string action, string token, params (string Name, string Value)[] fields)
    {
        var pairs = fields.Append((Name: "__RequestVerificationToken", Value: token)).Select(field => KeyValuePair.Create(field.Name, field.Value));
        using var request = new HttpRequestMessage(HttpMethod.Post, action) { Content = new FormUrlEncodedContent(pairs) };
        request.Headers.Referrer = new Uri(browser.BaseAddress!, page);
        request.Headers.Add("Accept", "text/html");
        return await browser.SendAsync(request);
    }

    private async Task<LadaClient> AdminAsync()
    {
        var admin = new LadaClient(Lada.Address);
        await admin.SignInAsync();
        return admin;
    }
}
