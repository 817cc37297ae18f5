using System.ComponentModel;
using Lada.Grains.Features.Youtube.Comments;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;

namespace Lada.Web.Features.Youtube.Comments;

internal static class CommentApi
{
    public static void MapCommentApi(this IEndpointRouteBuilder routes) => routes
        .MapApi("YouTube", Policies.Viewer)
        .MapGet("/videos/{id}/comments", ListAsync)
        .WithSummary("Lists a video's comments thread after thread, each comment before the replies to it.")
        .ProducesProblem(StatusCodes.Status404NotFound)
        .ProducesProblem(StatusCodes.Status503ServiceUnavailable);

    private static async Task<ApiList<ApiComment>> ListAsync(string id, [AsParameters] ListRange range, IGrainFactory grains)
    {
        var window = range.ToWindow();
        var view = await grains.VideoAsync(id);
        try
        {
            var comments = await grains.Get<ICommentGrain>().ListAsync(view.Video.Id, window);
            return comments.ToApi(comment => new ApiComment(comment));
        }
        catch (CommentsUnreadableException failure)
        {
            throw new BadHttpRequestException(failure.Message, StatusCodes.Status503ServiceUnavailable);
        }
    }
}

internal sealed class ApiComment(Comment comment)
{
    public string Id => comment.Id;

    [Description("The id of the comment that it answers. Null for the first of a thread.")]
    public string? Parent => comment.Parent;

    public string? Author => comment.Author;

    public string Text => comment.Text;

    public DateTime? Written => comment.Written;

    [Description("True where the site has said only how long ago it was written.")]
    public bool WrittenIsEstimated => comment.IsDateEstimated;

    public long? Likes => comment.Likes;

    public bool Pinned => comment.IsPinned;

    public bool ByUploader => comment.IsByUploader;

    public bool LikedByUploader => comment.IsLikedByUploader;
}
