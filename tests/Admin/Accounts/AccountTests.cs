using System.Net;
using Lada.Grains.Admin.Accounts;

namespace Lada.Tests.Admin.Accounts;

public sealed class OpenHouse : LadaFixture
{
    internal override async Task FillAsync(TestArchive archive)
    {
        await archive.AddVideoAsync("one");
        await archive.AddDistinctAsync("video/series/Show/S01E01.mkv", "video/series/Show/S01E02.mkv");
    }
}

[CollectionDefinition(nameof(OpenHouse))]
public sealed class SharingOneHouse : ICollectionFixture<OpenHouse>;

[Collection(nameof(OpenHouse))]
public class AccountTests(OpenHouse house)
{
    private const string Accounts = "/admin/accounts";

    private TestLada Lada => house.Lada;

    [Theory]
    [InlineData(" Anna ", "anna")]
    [InlineData("ŽOFIE", "žofie")]
    [InlineData("Jose\u0301", "josé")]
    [InlineData("jo.b_2-x", "jo.b_2-x")]
    [InlineData("", null)]
    [InlineData("..", null)]
    [InlineData("a/b", null)]
    [InlineData("two words", null)]
    [InlineData("abcdefghijklmnopqrstuvwxyzabcdefg", null)]
    public void A_name_is_the_same_however_it_is_typed(string typed, string? name) => Assert.Equal(name, Account.NameOf(typed));

    [Fact]
    public async Task Each_account_has_its_own_progress_in_the_browser_and_in_its_player()
    {
        using LadaClient anna = await Lada.SignedInAsync("anna"), ben = await Lada.SignedInAsync("ben");
        using var list = await anna.SubmitAsync(
            "/youtube/playlists/new", "/youtube/playlists/new?kind=filter",
            ("title", "Unseen"), ("watched", "no"), ("visibility", "shared"));
        Assert.Equal(["False"], (await anna.JsonAsync("/api/videos")).Each("watched"));
        await anna.SubmitAsync("/youtube/video/one", "/youtube/video/one/watched", ("watched", "true"));

        // A player has no cookie, and is known by its link.
        var link = (await ben.GetStringAsync("/videos/series/show")).Links()
            .First(one => one.Href.StartsWith("vlc://", StringComparison.Ordinal));
        using var player = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var chain = await player.GetStringAsync(link.Href.Replace("vlc://", "http://", StringComparison.Ordinal));
        await player.GetByteArrayAsync(chain.TrimEnd().Split('\n')[^1]);

        (LadaClient, string, int, string)[] views = [(anna, "True", 0, "0"), (ben, "False", 1, "1"), (Lada.Viewer, "False", 1, "0")];
        foreach (var (client, video, unseen, episodes) in views)
        {
            Assert.Equal([video], (await client.JsonAsync("/api/videos")).Each("watched"));
            Assert.Equal(video, (await client.JsonAsync("/api/videos/one")).Text("watched"));
            Assert.Equal(unseen, (await client.GetStringAsync($"{list.Headers.Location}.m3u")).Entries().Length);
            Assert.Equal(episodes, (await client.JsonAsync("/api/series/show")).Text("watchedCount"));
            Assert.Equal(episodes == "1", (await client.GetStringAsync("/")).Contains("<h2>Continue</h2>", StringComparison.Ordinal));
        }

        await Lada.Admin.CallAsync("DELETE", "/api/accounts/anna");
        using var again = await Lada.SignedInAsync("anna");
        Assert.Equal(["True"], (await again.JsonAsync("/api/videos")).Each("watched"));
        Assert.Equal(HttpStatusCode.Redirect, await anna.StatusAsync("/account"));
    }

    [Fact]
    public async Task An_admin_adds_promotes_and_removes_an_account_and_each_change_holds_at_once()
    {
        using LadaClient admin = new(Lada.Address), browser = new(Lada.Address);
        await admin.SignInAsync();
        var added = await ChangeAsync("add", "Žofie");
        var password = added.Split("<input readonly value=\"")[1].Split('"')[0];
        Assert.Equal("/", (await browser.SignInAsync(password, user: " ŽOFIE")).Headers.Location?.ToString());
        Assert.Equal(HttpStatusCode.Forbidden, await browser.StatusAsync("/admin"));
        Assert.Contains("There is already an account named", await ChangeAsync("add", "žofie"));

        await ChangeAsync("promote", "žofie");
        Assert.Equal(HttpStatusCode.OK, await browser.StatusAsync("/admin"));
        await ChangeAsync("demote", "žofie");
        Assert.Equal(HttpStatusCode.Forbidden, await browser.StatusAsync("/api/accounts"));
        await ChangeAsync("remove", "žofie");
        Assert.Equal(HttpStatusCode.Redirect, await browser.StatusAsync("/account"));
        Assert.DoesNotContain("žofie", (await Lada.Admin.JsonAsync("/api/accounts")).Each("name"));

        async Task<string> ChangeAsync(string change, string name) =>
            await (await admin.SubmitAsync(Accounts, Accounts, ("change", change), ("name", name))).Content.ReadAsStringAsync();
    }

    [Fact]
    public async Task A_new_password_needs_the_old_one_and_signs_out_the_other_browsers_only()
    {
        using LadaClient here = await Lada.SignedInAsync("cleo"), there = new(Lada.Address);
        await there.SignInAsync(user: "cleo");
        Assert.Equal(HttpStatusCode.Unauthorized, await ChangeAsync("a guess", "a new password"));
        Assert.Equal(HttpStatusCode.BadRequest, await ChangeAsync(LadaClient.Password, "a typing slip"));
        Assert.Equal(HttpStatusCode.OK, await there.StatusAsync("/account"));

        var formToken = (await here.GetStringAsync("/account")).FormTokenIn();
        Assert.Equal(HttpStatusCode.OK, await ChangeAsync(LadaClient.Password, "a new password"));
        using var openForm = new FormUrlEncodedContent([new("revoke", "true"), new("__RequestVerificationToken", formToken)]);
        Assert.Equal(HttpStatusCode.OK, (await here.PostAsync("/account", openForm)).StatusCode);
        Assert.Equal(
            (HttpStatusCode.OK, HttpStatusCode.Redirect), (await here.StatusAsync("/account"), await there.StatusAsync("/account")));

        var (_, said) = await LadaProcess.RunAsync(
            new() { ["LADA_ADMIN_TOKEN"] = LadaClient.Token }, "password", "Cleo", "--urls", Lada.Address);
        Assert.Equal(HttpStatusCode.Redirect, (await there.SignInAsync(said.Split("password: ")[1].Trim(), user: "cleo")).StatusCode);

        async Task<HttpStatusCode> ChangeAsync(string current, string again) =>
            (await here.SubmitAsync(
                "/account", "/account", ("current", current), ("password", "a new password"), ("again", again))).StatusCode;
    }

    [Fact]
    public async Task Signing_out_voids_a_copy_of_the_cookie_and_leaves_other_browsers_signed_in()
    {
        using LadaClient other = await Lada.SignedInAsync("edith"), browser = new(Lada.Address), thief = new(Lada.Address);
        using var signIn = await browser.SignInAsync(user: "edith");
        var copy = ("Cookie", signIn.Headers.GetValues("Set-Cookie").Single().Split(';')[0]);
        Assert.Equal(HttpStatusCode.OK, (await thief.AskAsync("/account", copy)).StatusCode);

        await browser.SubmitAsync("/account", "/logout");
        Assert.Equal(HttpStatusCode.Redirect, (await thief.AskAsync("/account", copy)).StatusCode);
        Assert.Equal(HttpStatusCode.OK, await other.StatusAsync("/account"));
    }

    [Theory]
    [InlineData("POST", "", """{"name":"a b"}""", 400, "A user name has")]
    [InlineData("POST", "", """{"name":"dora","password":"short"}""", 400, "from 8 to 1,024")]
    [InlineData("POST", "", """{"name":"dora","role":"admin"}""", 400, "unknown field")]
    [InlineData("POST", "", """{"name":"Admin"}""", 409, "already an account")]
    [InlineData("PATCH", "/admin", """{"admin":false}""", 409, "always an admin")]
    [InlineData("PATCH", "/admin", """{"password":"long enough"}""", 409, "LADA_ADMIN_PASSWORD")]
    [InlineData("PATCH", "/admin", """{"password":"long enough","admin":true}""", 409, "always an admin")]
    [InlineData("DELETE", "/admin", "{}", 409, "cannot be removed")]
    [InlineData("POST", "/nobody/password", "{}", 404, "no account named nobody")]
    public async Task A_wrong_change_is_refused_with_its_reason(string method, string path, string body, int status, string reason)
    {
        var answer = await Lada.Admin.TryAsync(method, $"/api/accounts{path}", System.Text.Json.JsonElement.Parse(body));
        Assert.Equal(status, answer.Status);
        Assert.Contains(reason, answer.Body.Text("detail"));
    }
}
