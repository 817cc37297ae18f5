using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Youtube.Comments;

/// <summary>
/// A video's comments in threads: pinned ones first, and then the most liked. Replies keep the order of their file.
/// A reply whose parent is absent begins a thread of its own, and so does one of those that answer one another in a circle.
/// </summary>
internal sealed class CommentThreads
{
    public static readonly CommentThreads None = new([], caveat: null);

    private const int MemoryBesideText = 400;

    // Each thread begins with its first comment, and each comment is followed by the replies to it.
    private readonly List<List<Comment>> threads;

    public CommentThreads(List<Comment> comments, string? caveat)
    {
        var distinct = comments.DistinctBy(comment => comment.Id).ToList();
        var parents = ParentsOf(distinct);
        var replies = distinct.Where(comment => parents.ContainsKey(comment.Id)).ToLookup(comment => parents[comment.Id]);
        threads = distinct
            .Where(comment => !parents.ContainsKey(comment.Id))
            .OrderByDescending(comment => comment.IsPinned)
            .ThenByDescending(comment => comment.Likes ?? 0)
            .Select(first => Unfold(first, replies))
            .ToList();
        Count = distinct.Count;
        Memory = distinct.Sum(MemoryOf);
        Caveat = caveat;
    }

    public int Count { get; }

    /// <summary>An estimate, in bytes.</summary>
    public long Memory { get; }

    /// <summary>A sentence that says why some comments are lacking; null if none are.</summary>
    public string? Caveat { get; }

    public static long MemoryOf(Comment comment) =>
        MemoryBesideText + (sizeof(char) * (comment.Text.Length + comment.Id.Length + (comment.Parent?.Length ?? 0)));

    /// <summary>Thread after thread.</summary>
    public Paged<Comment> List(Window window) =>
        new([.. threads.SelectMany(thread => thread).Skip(window.Offset).Take(window.Limit)], Count);

    /// <param name="replies">Those that are wanted of each thread.</param>
    public CommentPage Page(Window window, Window replies)
    {
        var shown = window.Over(threads).Items.ConvertAll(thread => Show(thread, replies));
        return new CommentPage(new Paged<CommentThread>(shown, threads.Count), Count, Caveat);
    }

    /// <summary>The one thread that begins with this comment; null if there is none.</summary>
    public CommentPage? Thread(string first, Window replies) =>
        threads.Find(thread => thread[0].Id == first) is { } found
            ? new CommentPage(new Paged<CommentThread>([Show(found, replies)], Total: 1), Count, Caveat)
            : null;

    private static CommentThread Show(List<Comment> thread, Window replies) => new(thread[0], replies.Over(thread[1..]));

    // It has only parents that exist, and no circle.
    private static Dictionary<string, string> ParentsOf(List<Comment> comments)
    {
        var ids = comments.Select(comment => comment.Id).ToHashSet();
        var parents = comments
            .Where(comment => comment.Parent is not null && ids.Contains(comment.Parent))
            .ToDictionary(comment => comment.Id, comment => comment.Parent!);

        // Each walk goes up until it meets a comment that has been visited. If that visit was its own, it has gone in a circle.
        var visitedByWalk = new Dictionary<string, int>();
        foreach (var (walk, comment) in comments.Index())
        {
            var id = comment.Id;
            while (id is not null && visitedByWalk.TryAdd(id, walk))
            {
                id = parents.GetValueOrDefault(id);
            }

            if (id is not null && visitedByWalk[id] == walk)
            {
                parents.Remove(id);
            }
        }

        return parents;
    }

    // A chain of replies can be too long for recursion.
    private static List<Comment> Unfold(Comment first, ILookup<string, Comment> replies)
    {
        var thread = new List<Comment>();
        var waiting = new Stack<Comment>();
        waiting.Push(first with { Parent = null });
        while (waiting.TryPop(out var comment))
        {
            thread.Add(comment);
            foreach (var reply in replies[comment.Id].Reverse())
            {
                waiting.Push(reply with { Depth = comment.Depth + 1 });
            }
        }

        return thread;
    }
}
