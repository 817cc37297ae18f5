using System.Text.RegularExpressions;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Wiki.Kiwix;

/// <summary>Kiwix names its files PROJECT_LANGUAGE_SELECTION_YYYY-MM.zim, and serves a book under its file's name.</summary>
internal static partial class BookNames
{
    /// <summary>Near enough to Kiwix's own rule to tell which files would share an address.</summary>
    public static string OfFile(string name) =>
        Folding.Fold(Path.GetFileNameWithoutExtension(name)).Replace(' ', '_').Replace("+", "plus", StringComparison.Ordinal);

    /// <summary>Kiwix's own routes come before a book of that name.</summary>
    public static bool IsReserved(string name) =>
        name is "catalog" or "catch" or "content" or "nojs" or "random" or "raw" or "search" or "skin" or "suggest" or "viewer";

    public static string WithoutDate(string name) => Date().Replace(name, "");

    public static (string Project, string Language)? Read(string? name) =>
        Parts().Match(name ?? "") is { Success: true } parts
        && Languages.CodeOf(parts.Groups["language"].Value) is { } language
        && (Languages.IsKnown(language) || language == "mul")
            ? (parts.Groups["project"].Value, language)
            : null;

    [GeneratedRegex(@"_\d{4}-\d\d\z")]
    private static partial Regex Date();

    [GeneratedRegex(@"^(kiwix\.)?(?<project>[a-z][a-z.-]*)_(?<language>en_simple|[a-z-]+)(_|\z)")]
    private static partial Regex Parts();
}
