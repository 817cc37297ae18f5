using System.Text.Json;
using Lada.Tests.Features.Youtube.Fetching;
using Microsoft.AspNetCore.Http;

namespace Lada.Tests.Features.Youtube.Comments;

/// <summary>One Lada and one site for all tests of comments. Each test has videos of its own.</summary>
public sealed class CommentedArchive : LadaFixture, IDisposable
{
    private const int PageSize = 4;

    internal VideoSite Site { get; } = new();

    internal override TestLada Lada { get; } = VideoSite.NewLada();

    public void Dispose() => Site.DisposeAsync().AsTask().GetAwaiter().GetResult();

    internal static object[] Numbered(int count, string parent = "root") =>
        [.. Enumerable.Range(1, count).Select(number => new { id = $"{parent}.{number}", parent, text = $"Comment {number} to {parent}" })];

    /// <param name="heedsLimit">False for a site whose extractor gives all comments, whatever was asked for.</param>
    internal Task UploadAsync(string id, bool heedsLimit = true) =>
        Site.UploadAsync(id, new { comment_pages = $"comments/{id}", heeds_limit = heedsLimit, channel_url = (string?)null });

    /// <param name="comments">Null if they are turned off.</param>
    /// <param name="before">Runs before each answer. If it sets a status, that is all of the answer.</param>
    internal void ServeComments(string id, object[]? comments, Action<HttpContext>? before = null) =>
        Site.Serve($"/json/comments/{id}", http =>
        {
            before?.Invoke(http);
            var skipped = int.TryParse(http.Request.Query["page"], out var page) ? page * PageSize : 0;
            var rest = comments?[skipped..] ?? [];
            var answer = new { disabled = comments is null, entries = rest.Take(PageSize), last = rest.Length <= PageSize };
            return http.Response.StatusCode == 200 ? http.Response.WriteAsync(JsonSerializer.Serialize(answer)) : Task.CompletedTask;
        });

    internal override async Task FillAsync(TestArchive archive)
    {
        // No source has the site's host, so upkeep would refuse its private address.
        Lada.Settings["LADA_FETCH_ALLOW"] = Site.Host;
        object[] few =
        [
            new { id = "a", text = "<script>alert(1)</script> at 1:05", author = "<b>Mallory</b>", like_count = 1200 },
            new { id = "b", parent = "a", text = "An answer", author = "Owner", author_is_uploader = true },
            new { id = "c", text = "Read me", is_pinned = true, timestamp = 1_700_000_000, author_thumbnail = "https://example.org/a.jpg" },
        ];
        await archive.AddVideoAsync("fewComments", new { comments = few });
        await archive.AddVideoAsync("manyComment", new { comments = (object[])[.. Numbered(9_750), .. Numbered(250, parent: "root.1")] });
        await archive.AddVideoAsync("noComments0", new { comments = Array.Empty<object>() });
        await archive.AddVideoAsync("vanishing00", new { comments = few });
        await archive.AddVideoAsync("onSlowDisk0", new { comments = few });
        string[] uploaded = ["upkeep00000", "shrinking00", "refused0000", "deleted0000", "backlog0001", "backlog0002", "subscribed0"];
        foreach (var id in uploaded)
        {
            await UploadAsync(id);
            await archive.AddVideoAsync(id, new { webpage_url = Site.WatchUrl(id), comments = id == "shrinking00" ? few : null });
        }
    }
}
