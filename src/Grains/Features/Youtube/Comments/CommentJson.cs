using System.Text;
using System.Text.Json;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Comments;

/// <summary>Comments in yt-dlp's form. Lada's own file has that form too, so the names here never change.</summary>
internal static class CommentJson
{
    public const string ListField = "comments";

    // YouTube allows no longer comment.
    private const int LongestText = 10_000;
    private const int LongestAuthor = 100;
    private const int LongestId = 200;
    private const string NoParent = "root";

    /// <summary>Null if it is no comment, or has no text.</summary>
    /// <param name="position">Its place in its list, which stands in for an absent id.</param>
    public static Comment? Read(JsonElement json, int position)
    {
        var text = Prose.Paragraphs(json.Field("text").Text() ?? TextOfHtml(json.Field("html").Text()), LongestText);
        if (text is null)
        {
            return null;
        }

        var id = Prose.Line(json.Field("id").Text(), LongestId) ?? $"#{position}";
        var parent = Prose.Line(json.Field("parent").Text(), LongestId);

        // yt-dlp keeps the site's words only where it has had to guess the date. Old versions use the second name.
        var dateInWords = json.Field("_time_text").Line() ?? json.Field("time_text").Line();
        return new Comment(id, parent == NoParent ? null : parent, text)
        {
            Author = Prose.Line(json.Field("author").Text(), LongestAuthor),
            Written = InfoJsonMeaning.MomentOf(json.Field("timestamp")),
            IsDateEstimated = dateInWords is not null || IsTrue(json, "timestamp_is_estimated"),
            Likes = (long?)json.Field("like_count").Number(),
            IsPinned = IsTrue(json, "is_pinned"),
            IsByUploader = IsTrue(json, "author_is_uploader"),
            IsLikedByUploader = IsTrue(json, "is_favorited"),
        };
    }

    /// <summary>The first comments of a video that yt-dlp has described.</summary>
    public static List<Comment> ReadFirst(JsonElement video, int most) =>
        [.. video.Field(ListField).Items().Select(Read).OfType<Comment>().DistinctBy(comment => comment.Id).Take(most)];

    /// <summary>The content of a video's file of comments.</summary>
    public static byte[] Write(string video, List<Comment> comments)
    {
        var rows = comments.Select(comment => new
        {
            comment.Id,
            Parent = comment.Parent ?? NoParent,
            comment.Text,
            comment.Author,
            Timestamp = (long?)(comment.Written - DateTime.UnixEpoch)?.TotalSeconds,
            TimestampIsEstimated = comment.IsDateEstimated,
            LikeCount = comment.Likes,
            comment.IsPinned,
            AuthorIsUploader = comment.IsByUploader,
            IsFavorited = comment.IsLikedByUploader,
        });
        return Encoding.UTF8.GetBytes(Sql.ToJson(new { Id = video, Comments = rows }));
    }

    private static bool IsTrue(JsonElement json, string name) => json.Field(name).ValueKind == JsonValueKind.True;

    // Some sites give only markup.
    private static string? TextOfHtml(string? html)
    {
        if (html is null || Prose.Cut(html, LongestText) is not { } start)
        {
            return null;
        }

        using var document = AllowedHtml.Parse(start);
        return document.Body?.TextContent;
    }
}
