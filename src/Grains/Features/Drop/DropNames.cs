using System.Globalization;
using System.Text;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Drop;

internal static class DropNames
{
    // A file system allows 255, and a number may be added.
    private const int MostBytes = 230;

    /// <summary>The last part of what a client has sent, as one plain name that is not hidden.</summary>
    public static string Clean(string? sent)
    {
        // Browsers write a quote as %22. An override of the direction could make "exe.txt" of "txt.exe".
        var last = (sent ?? "").Split('/', '\\')[^1].Replace("%22", "\"", StringComparison.Ordinal);
        var visible = string.Concat(last.EnumerateRunes().Where(rune =>
            rune.Value is not ((>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069))
            && Rune.GetUnicodeCategory(rune) is not (UnicodeCategory.OtherNotAssigned or UnicodeCategory.PrivateUse)));
        var line = Prose.Line(visible.Normalize(), int.MaxValue) ?? "";
        var name = string.Concat(line.SkipWhile(letter => letter == '.' || char.IsWhiteSpace(letter))) is { Length: > 0 } rest ? rest
            : "file";
        var (stem, extension) = Split(name);
        while (Encoding.UTF8.GetByteCount(stem + extension) > MostBytes)
        {
            stem = Prose.Cut(stem, Math.Min(stem.Length - 1, MostBytes))!;
        }

        return stem + extension;
    }

    /// <summary>"a.txt", "a (2).txt", "a (3).txt" and so on.</summary>
    public static IEnumerable<string> Choices(string name)
    {
        var (stem, extension) = Split(name);
        return Enumerable.Range(1, int.MaxValue - 1).Select(number => number == 1 ? name : $"{stem} ({number}){extension}");
    }

    private static (string Stem, string Extension) Split(string name)
    {
        var extension = Path.GetExtension(name) is { Length: <= 12 } ending ? ending : "";
        extension = name.EndsWith($".tar{extension}", StringComparison.OrdinalIgnoreCase) ? name[^(extension.Length + 4)..] : extension;
        return (name[..^extension.Length], extension);
    }
}
