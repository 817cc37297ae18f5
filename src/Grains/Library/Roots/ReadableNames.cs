using System.Text;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Roots;

/// <summary>Names made from titles, which people can read and which Windows and network shares accept.</summary>
internal static partial class ReadableNames
{
    // Leaves room for a date, a number, and the endings of the files beside it.
    private const int LongestInBytes = 180;

    /// <summary>Null if nothing usable is left of it.</summary>
    public static string? From(string? title)
    {
        var text = Unwanted().Replace(Separator().Replace((title ?? "").Replace(": ", " - ", StringComparison.Ordinal), "-"), "");
        text = Prose.Line(Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)), LongestInBytes) ?? "";
        while (Encoding.UTF8.GetByteCount(text) > LongestInBytes)
        {
            text = Prose.Cut(text, text.Length - 1)!;
        }

        // Dots can make it look like an unfinished download, a private file, or another file's companion.
        text = text.Trim('.', ' ');
        var isPlain = NameRules.IsUsable(text) && NameRules.IsUsable($"{text}.mp3")
            && !NameRules.IsInfoJson($"{text}.mp3") && !WordAfterDot().IsMatch(text);
        text = isPlain ? text : Prose.Line(text.Replace('.', ' ')) ?? "";
        return NameRules.IsUsable(text) ? text : null;
    }

    /// <summary>The name itself at the first try, then "Name (2)".</summary>
    public static string Numbered(string name, int attempt) => attempt == 1 ? name : $"{name} ({attempt})";

    [GeneratedRegex(@"[/\\:|]")]
    private static partial Regex Separator();

    [GeneratedRegex("""[*?"<>\p{Cf}\p{Co}\p{Cn}]""")]
    private static partial Regex Unwanted();

    [GeneratedRegex(@"\.[a-z]{6,}\z")]
    private static partial Regex WordAfterDot();
}
