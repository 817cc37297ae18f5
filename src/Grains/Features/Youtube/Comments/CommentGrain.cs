using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Youtube.Comments;

/// <summary>Gives a video's comments, from those of its files that the caller may see.</summary>
[Alias("youtube-comments")]
internal interface ICommentGrain : IGrainWithStringKey
{
    /// <summary>Thread after thread, with each comment before the replies to it.</summary>
    /// <exception cref="CommentsUnreadableException">Here and in the other methods.</exception>
    [Alias("list")]
    Task<Paged<Comment>> ListAsync(string video, Window window);

    /// <param name="replies">Those that are wanted of each thread.</param>
    [Alias("page")]
    Task<CommentPage> GetPageAsync(string video, Window threads, Window replies);

    /// <summary>Null if no thread begins with this comment.</summary>
    [Alias("thread")]
    Task<CommentPage?> GetThreadAsync(string video, string first, Window replies);
}

/// <summary>Any visitor may see the message, so it holds no path of the server.</summary>
[GenerateSerializer, Alias("comments-unreadable")]
internal sealed class CommentsUnreadableException(string message) : Exception(message);

// It is reentrant, so that a slow disk holds up no comments on another.
[GrainType("youtube-comments"), StatelessWorker(1), Reentrant]
internal sealed class CommentGrain(VisibleSql sql, CommentCache cache) : Grain, ICommentGrain
{
    public async Task<Paged<Comment>> ListAsync(string video, Window window) => (await ReadAsync(video)).List(window);

    public async Task<CommentPage> GetPageAsync(string video, Window threads, Window replies) =>
        (await ReadAsync(video)).Page(threads, replies);

    public async Task<CommentPage?> GetThreadAsync(string video, string first, Window replies) =>
        (await ReadAsync(video)).Thread(first, replies);

    private async Task<CommentThreads> ReadAsync(string video)
    {
        var notes = await sql.ListAsync<string>(
            $"SELECT DISTINCT reading FROM files WHERE item_id = @item AND state = 'present' AND {CommentFiles.AreNoted} ORDER BY 1",
            new { item = VideoItems.ItemOf(video) });
        try
        {
            return await cache.FullestOfAsync(notes.SelectMany(note => Sql.FromJson<CommentFiles>(note).Comments));
        }
        catch (DiskNotAnsweringException failure)
        {
            throw new CommentsUnreadableException($"The comments cannot be read now. {failure.Message}");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new CommentsUnreadableException("The comments cannot be read now. If their file has moved, the next scan finds it.");
        }
    }
}
