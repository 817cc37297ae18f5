using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Comments;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Features.Youtube.Comments;

/// <param name="IsOneThread">The pages are then those of its replies.</param>
internal sealed record CommentsView(CommentPage Page, Paging Paging, bool IsOneThread, VideoCard Video, PlayOptions Options)
{
    /// <summary>It leaves out the start, so that turning a page does not rewind the video.</summary>
    public string Link(string? thread, int page)
    {
        var kept = (Options with { Start = null }).Parameters();
        var query = Query.QueryOf([.. kept, ("thread", thread), ("page", page > 1 ? $"{page}" : null)]);
        return $"{YoutubeUrls.Video(Video.Id)}{query}#comments";
    }
}

/// <summary>The comments on a video's page. Whatever keeps them from being read, the rest of the page is shown.</summary>
internal static class CommentSection
{
    public const string Stylesheet = "comments.css";

    private const int ThreadsPerPage = 20;
    private const int RepliesPerPage = 100;

    private static readonly Window FirstReplies = new(Offset: 0, Limit: 10);

    // The reading goes on after this, so a reload finds the comments in memory.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    /// <summary>Null if there is nothing to show.</summary>
    public static async Task<RazorSlice?> ShowAsync(VideoCard video, PlayOptions options, HttpRequest request, IGrainFactory grains)
    {
        try
        {
            var view = await AskAsync(video, options, request, grains.Get<ICommentGrain>()).WaitAsync(Patience);
            return view.Page is { Count: 0, Caveat: null } ? null : new Features_Youtube_Comments_Threads { Model = view };
        }
        catch (CommentsUnreadableException failure)
        {
            return new Features_Youtube_Comments_Unavailable { Model = failure.Message };
        }
        catch (TimeoutException)
        {
            return new Features_Youtube_Comments_Unavailable { Model = "The comments are still being read. Reload the page in a moment." };
        }
    }

    private static async Task<CommentsView> AskAsync(VideoCard video, PlayOptions options, HttpRequest request, ICommentGrain comments)
    {
        if (request.Text("thread") is not { } first)
        {
            var threads = request.PageWindow(ThreadsPerPage);
            var page = await comments.GetPageAsync(video.Id, threads, FirstReplies);
            return new CommentsView(page, Paging.Of(page.Threads.Total, threads), IsOneThread: false, video, options);
        }

        var replies = request.PageWindow(RepliesPerPage);
        var thread = await comments.GetThreadAsync(video.Id, first, replies)
            ?? throw new BadHttpRequestException("This video has no such thread of comments.", StatusCodes.Status404NotFound);
        return new CommentsView(thread, Paging.Of(thread.Threads.Items[0].Replies.Total, replies), IsOneThread: true, video, options);
    }
}
