using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Youtube.Comments;

/// <summary>What someone has written below a video. What its site does not say is null.</summary>
/// <param name="Parent">The id of the comment that it answers.</param>
[GenerateSerializer, Immutable, Alias("video-comment")]
internal sealed record Comment(string Id, string? Parent, string Text)
{
    [Id(0)] public string? Author { get; init; }

    [Id(1)] public DateTime? Written { get; init; }

    /// <summary>YouTube says only "2 years ago", from which yt-dlp works out a date.</summary>
    [Id(2)] public bool IsDateEstimated { get; init; }

    [Id(3)] public long? Likes { get; init; }

    [Id(4)] public bool IsPinned { get; init; }

    [Id(5)] public bool IsByUploader { get; init; }

    [Id(6)] public bool IsLikedByUploader { get; init; }

    /// <summary>0 for a thread's first comment, 1 for a reply to that, and so on. It is set when the threads are made.</summary>
    [Id(7)] public int Depth { get; init; }
}

/// <param name="Replies">Each is followed by the replies to it.</param>
[GenerateSerializer, Immutable, Alias("comment-thread")]
internal sealed record CommentThread(Comment First, Paged<Comment> Replies);

/// <summary>Some of a video's threads.</summary>
/// <param name="Count">All of the video's comments, replies included.</param>
/// <param name="Caveat">A sentence that says why some comments are lacking; null if none are.</param>
[GenerateSerializer, Immutable, Alias("comment-page")]
internal sealed record CommentPage(Paged<CommentThread> Threads, int Count, string? Caveat);
