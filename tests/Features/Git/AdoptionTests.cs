using Lada.Tests.Features.Podcasts;
using Lada.Tests.Jobs;

namespace Lada.Tests.Features.Git;

/// <summary>Sources whose folder holds a repository already. Each test has a name of its own there.</summary>
public sealed class AdoptionTests(SharedLada fixture) : IClassFixture<SharedLada>, IAsyncDisposable
{
    private readonly Forge forge = new(fixture.Lada.Folder["forge"]);

    private TestLada Lada => fixture.Lada;

    public ValueTask DisposeAsync() => forge.DisposeAsync();

    [Fact]
    public async Task An_unrelated_repository_of_the_same_name_is_refused_and_left_untouched()
    {
        var mine = await CreateAsync("mine/ann/clash", "Mine");
        var adopted = await AdoptAsync(mine, "clash");
        await CreateAsync("theirs/ann/clash", "Theirs");
        var before = await adopted.Files.ListingAsync();

        var added = await Lada.Admin.AddAsync($"{forge.Address}/theirs/ann/clash", kind: "git");
        Assert.Contains("is another repository", await Lada.Admin.FailureOfAsync(added.Task));
        Assert.Equal(before, await adopted.Files.ListingAsync());

        var elsewhere = await Lada.Admin.ChangeAsync(added.Id, new { directory = "bob/clash" });
        Assert.Equal("Cloned 1 branch", await Lada.Admin.SuccessOfAsync(elsewhere));
    }

    [Fact]
    public async Task An_upstream_that_has_moved_is_followed_but_an_unrelated_new_address_is_not()
    {
        var upstream = await CreateAsync("new-home/ann/moved", "Begin");
        await upstream.CommitAsync("Soon overwritten", ("a.txt", "two"));
        var adopted = await AdoptAsync(upstream, "moved");
        await upstream.GitAsync("reset", "-q", "--hard", "HEAD~");
        await upstream.CommitAsync("Rewritten", ("a.txt", "three"));
        var added = await Lada.Admin.AddAsync($"{forge.Address}/new-home/ann/moved", kind: "git");
        Assert.StartsWith("Updated 1 branch", await Lada.Admin.SuccessOfAsync(added.Task));

        // The repository's origin is still the old one, as it is for any adopted repository that a source has synced.
        var newest = await ReplaceHistoryAsync(upstream);
        Assert.StartsWith("Updated 1 branch", await Lada.Admin.SyncAsync(added.Id));

        await CreateAsync("theirs/ann/moved", "Theirs");
        var changed = await Lada.Admin.ChangeAsync(added.Id, new { url = $"{forge.Address}/theirs/ann/moved" });
        Assert.Contains("is another repository", await Lada.Admin.FailureOfAsync(changed));
        Assert.Equal(newest, await adopted.GitAsync("rev-parse", "main"));
    }

    [Fact]
    public async Task The_origin_is_followed_with_or_without_dot_git_even_if_its_whole_history_is_new()
    {
        var upstream = await CreateAsync("ann/origin", "Begin");
        var adopted = await AdoptAsync(upstream, "origin");
        await adopted.GitAsync("remote", "set-url", "origin", $"{forge.Address}/ann/origin.git");
        var newest = await ReplaceHistoryAsync(upstream);

        await Lada.Admin.SuccessOfAsync((await Lada.Admin.AddAsync($"{forge.Address}/ann/origin", kind: "git")).Task);
        Assert.Equal(newest, await adopted.GitAsync("rev-parse", "main"));

        Lada.Archive.Write("list.txt", $"{forge.Address}/ann/origin.git");
        var import = await Lada.Admin.ImportAsync("git", Lada.Archive["list.txt"]);
        Assert.Equal("Added 0 git sources; 1 already there", import.Text("summary"));
    }

    private static async Task<string> ReplaceHistoryAsync(WorkTree upstream)
    {
        await upstream.GitAsync("update-ref", "-d", "refs/heads/main");
        return await upstream.CommitAsync("Begin again", ("a.txt", "all new"));
    }

    private async Task<WorkTree> CreateAsync(string path, string text)
    {
        var repository = await WorkTree.InitAsync(Lada.Folder[$"forge/{path}"]);
        await repository.CommitAsync(text, ("a.txt", text));
        return repository;
    }

    private async Task<WorkTree> AdoptAsync(WorkTree original, string name)
    {
        var adopted = new WorkTree(Lada.Archive[$"software/git_cloned/ann/{name}"]);
        await WorkTree.RunAsync("clone", "-q", "--bare", original.Root, adopted.Root);
        return adopted;
    }
}
