namespace Lada.Grains.Library.Libraries;

/// <summary>
/// Which part of the archive the caller may see. It is the one test of that: a thing is visible if one of its files is.
/// Whatever is cached for everyone is made without it, and filtered afterwards.
/// </summary>
internal sealed class Visibility
{
    public static readonly Visibility Everything = new(null);

    private const string ContextKey = "visible";

    private Visibility(string[]? visible) => Visible = visible;

    /// <summary>Of the request that is being served. Orleans carries it along with every call, to any silo.</summary>
    public static Visibility Current => RequestContext.Get(ContextKey) is string[] visible ? new(visible) : Everything;

    /// <summary>The roots, each with a closing slash; null for all. It is the argument of <see cref="Condition"/>.</summary>
    public string[]? Visible { get; }

    public bool IsLimited => Visible is not null;

    /// <summary>Equal for callers who see the same, so it can be part of a cache's key.</summary>
    public string Key => Visible is null ? "*" : string.Join('\n', Visible);

    /// <param name="roots">Archive paths.</param>
    public static Visibility Of(IEnumerable<string> roots) =>
        new([.. roots.Select(root => $"{root}/").Order(StringComparer.Ordinal)]);

    /// <summary>Makes it the current one, until the calling async method returns.</summary>
    public void Use()
    {
        if (Visible is null)
        {
            RequestContext.Remove(ContextKey);
        }
        else
        {
            RequestContext.Set(ContextKey, Visible);
        }
    }

    /// <param name="path">A file or a folder of the archive.</param>
    public bool Allows(string path) => Visible is null || Array.Exists(Visible, root => IsIn(path, root));

    /// <summary>The same test in SQL, for a statement whose arguments include <see cref="Visible"/>.</summary>
    /// <param name="column">A file's path, or a folder's.</param>
    public string Condition(string column) => IsLimited ? $"({column} || '/') ^@ ANY(@Visible)" : "true";

    /// <summary>The condition that an item has a visible file.</summary>
    /// <param name="column">An item's id.</param>
    public string ItemCondition(string column) => IsLimited
        ? $"EXISTS (SELECT FROM files seen WHERE seen.item_id = {column} AND seen.state <> 'replaced' "
            + $"AND {Condition("seen.path")})"
        : "true";

    private static bool IsIn(string path, string root) =>
        path.StartsWith(root, StringComparison.Ordinal) || path.AsSpan().SequenceEqual(root.AsSpan(..^1));
}
