using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Platform.Http;

namespace Lada.Web.Library.Libraries;

/// <summary>Reads changes to the libraries for the pages and the API. A refusal ends the request with its reason.</summary>
internal sealed class LibraryEdits(IGrainFactory grains, ArchiveFiles archive)
{
    public const int LongestName = 60;
    public const int LongestPath = 4_000;

    private const int MostPatterns = 200;
    private const int LongestPattern = 500;

    private ILibraryListGrain List => grains.Get<ILibraryListGrain>();

    /// <summary>A folder as it was typed or pasted, in the form that is stored; null if nothing was typed.</summary>
    public static string? TidyFolder(string? typed)
    {
        if (string.IsNullOrWhiteSpace(typed))
        {
            return null;
        }

        if (typed.Length > LongestPath || typed.Contains('\0', StringComparison.Ordinal))
        {
            throw new FieldException("path", "That is no folder's path.");
        }

        // File managers copy a path with quotes around it. A name can really end in a space, so those after it stay.
        var path = typed.Trim() is ['"', .. var inner, '"'] ? inner : typed.TrimStart().TrimEnd('\r', '\n');
        return Path.IsPathRooted(path) ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)) : path;
    }

    public static LibraryChoices ChoicesOf(string? name, string? path, IEnumerable<string?>? exclude, bool? mayDelete)
    {
        var tidyName = Forms.OneLine(name, "name", LongestName);
        if (name is not null && tidyName is null)
        {
            throw new FieldException("name", "The name is empty.");
        }

        var folder = TidyFolder(path);
        if (path is not null && folder is null)
        {
            throw new FieldException("path", "The folder is empty.");
        }

        return new LibraryChoices(tidyName, folder, exclude is null ? null : PatternsOf(exclude), mayDelete);
    }

    public static string KindOf(string? typed) =>
        Array.Find(LibraryKinds.All, kind => kind.Equals(typed?.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new FieldException("kind", $"kind must be one of: {string.Join(", ", LibraryKinds.All)}.");

    public MediaLibrary Get(string id) =>
        archive.Layout.Libraries.FirstOrDefault(library => library.Id == id) ?? throw NoSuchLibrary(id);

    public async Task<MediaLibrary> AddAsync(string? kind, LibraryChoices choices)
    {
        var known = KindOf(kind);
        if (choices.Folder is null)
        {
            throw new FieldException("path", "path must name the library's folder.");
        }

        return Accepted(await List.AddAsync(known, choices));
    }

    public async Task<MediaLibrary> ChangeAsync(string id, LibraryChoices choices) =>
        Accepted(await List.ChangeAsync(id, choices) ?? throw NoSuchLibrary(id));

    public async Task RemoveAsync(string id) => Accepted(await List.RemoveAsync(id) ?? throw NoSuchLibrary(id));

    private static string[] PatternsOf(IEnumerable<string?> typed)
    {
        string[] patterns = [.. typed.Select(pattern => pattern?.Trim() ?? "").Where(pattern => pattern.Length > 0).Distinct()];
        if (patterns.Length > MostPatterns)
        {
            throw new FieldException("exclude", $"A library takes at most {MostPatterns} patterns to exclude.");
        }

        if (Array.Exists(patterns, pattern => pattern.Length > LongestPattern || pattern.Any(char.IsControl)))
        {
            throw new FieldException("exclude", $"A pattern is one line of at most {LongestPattern} characters.");
        }

        return patterns;
    }

    private static MediaLibrary Accepted(LibraryOutcome outcome) => outcome.Refusal switch
    {
        null => outcome.Library!,
        { IsConflict: true } conflict => throw new BadHttpRequestException(conflict.Reason, StatusCodes.Status409Conflict),
        var refusal => throw new FieldException(refusal.Field, refusal.Reason),
    };

    private static BadHttpRequestException NoSuchLibrary(string id) =>
        new($"There is no library with the id {id}.", StatusCodes.Status404NotFound);
}
