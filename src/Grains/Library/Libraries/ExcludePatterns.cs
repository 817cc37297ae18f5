using System.IO.Enumeration;
using Lada.Grains.Library.Items;

namespace Lada.Grains.Library.Libraries;

/// <summary>
/// Says what a library leaves out. A pattern with no slash is compared with each name, and one with a slash with the
/// path from the library's top. * stands for any text and ? for one character. Case does not matter, and a folder
/// takes along all that is in it.
/// </summary>
internal static class ExcludePatterns
{
    /// <param name="path">From the library's top.</param>
    public static bool Match(IEnumerable<string> patterns, string path) =>
        patterns.Any(pattern => Match(pattern, ReleaseNames.Readable(path)));

    private static bool Match(string typed, string path)
    {
        var pattern = Tidy(typed);
        var isAboutNames = !pattern.Contains('/', StringComparison.Ordinal);
        pattern = pattern.TrimStart('/');
        var reached = "";
        foreach (var name in path.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            reached = reached.Length == 0 ? name : $"{reached}/{name}";
            if (Fits(pattern, isAboutNames ? name : reached))
            {
                return true;
            }
        }

        return false;
    }

    // As in a .gitignore file, "**/" also stands for no folder at all.
    private static bool Fits(string pattern, string text) =>
        FileSystemName.MatchesSimpleExpression(pattern, text)
        || FileSystemName.MatchesSimpleExpression(pattern.Replace("**/", "", StringComparison.Ordinal), text);

    // People write Windows' backslashes, "./Extras" and "Extras/".
    private static string Tidy(string typed)
    {
        var pattern = ReleaseNames.Readable(typed).Trim().Replace('\\', '/').TrimEnd('/');
        return pattern.StartsWith("./", StringComparison.Ordinal) ? pattern[1..] : pattern;
    }
}
