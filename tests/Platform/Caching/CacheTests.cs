using Lada.Grains.Platform.Caching;

namespace Lada.Tests.Platform.Caching;

[Fast]
public class CacheTests
{
    private readonly Cache<string, string> cache = new(limit: 6, sizeOf: value => value.Length);

    [Fact]
    public async Task A_value_is_kept_for_as_long_as_its_revision_holds()
    {
        await GetAsync("key", "old", revision: 1);

        Assert.Equal("old", await GetAsync("key", "new", revision: 1));
        Assert.Equal("new", await GetAsync("key", "new", revision: 2));
    }

    [Fact]
    public async Task Those_who_ask_at_once_share_one_reading()
    {
        var reading = new TaskCompletionSource<string>();
        var first = cache.GetAsync("key", () => reading.Task);
        var second = GetAsync("key", "other");

        reading.SetResult("one");

        Assert.Equal(["one", "one"], await Task.WhenAll(first, second));
    }

    [Fact]
    public async Task A_failure_is_not_kept()
    {
        await Assert.ThrowsAsync<IOException>(() => cache.GetAsync("key", () => throw new IOException()));

        Assert.Equal("fine", await GetAsync("key", "fine"));
    }

    [Fact]
    public async Task A_caller_reads_for_itself_when_the_one_before_it_has_left()
    {
        var reading = new TaskCompletionSource<string>();
        _ = cache.GetAsync("key", () => reading.Task);
        var second = GetAsync("key", "own");

        reading.SetCanceled();

        Assert.Equal("own", await second);
    }

    [Fact]
    public async Task The_least_recently_used_value_goes_first()
    {
        await GetAsync("a", "aaa");
        await GetAsync("b", "bbb");
        await GetAsync("a", "");

        await GetAsync("c", "ccc");

        Assert.Equal("aaa", await GetAsync("a", ""));
        Assert.Equal("", await GetAsync("b", ""));
    }

    [Fact]
    public async Task A_value_above_the_limit_is_given_out_and_pushes_out_nothing()
    {
        await GetAsync("small", "abc");

        Assert.Equal("too large", await GetAsync("large", "too large"));
        Assert.Equal("", await GetAsync("large", ""));
        Assert.Equal("abc", await GetAsync("small", ""));
    }

    private Task<string> GetAsync(string key, string ifRead, long revision = 0) =>
        cache.GetAsync(key, revision, () => Task.FromResult(ifRead));
}
