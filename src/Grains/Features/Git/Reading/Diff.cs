using System.Globalization;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Git.Reading;

/// <param name="Sign">'+', '-', ' ', or '@' for the head of a hunk.</param>
internal readonly record struct DiffLine(char Sign, int? Old, int? New, string Text);

internal sealed class FileDiff(string path)
{
    public string Path { get; set; } = path;

    /// <summary>Such as "new", "deleted" or "binary".</summary>
    public List<string> Remarks { get; } = [];

    public List<DiffLine> Lines { get; } = [];

    public bool IsDeleted => Remarks.Contains("deleted");

    public int Count(char sign) => Lines.Count(line => line.Sign == sign);
}

/// <summary>A patch as git writes it, up to what a page can show.</summary>
internal sealed partial record Diff(List<FileDiff> Files, bool IsWhole)
{
    public const int MostBytes = 1 << 20;

    private const int MostLines = 10_000;
    private const int LongestLine = 2_000;

    public static Diff Parse(byte[] patch, bool isWhole)
    {
        var (files, lines, old, now) = (new List<FileDiff>(), FileNames.FromBytes(patch).Split('\n'), 0, 0);
        foreach (var line in lines.SkipLast(1).Take(MostLines))
        {
            if (After("diff --git ", line) is { } names)
            {
                // The same name twice, unless a later line says that it was renamed.
                files.Add(new FileDiff(Unquote(names[Math.Min(names.Length, (names.Length / 2) + 1)..]).Split('/', 2)[^1]));
            }
            else if (files is [.., var opened] && Hunk().Match(line) is { Success: true } hunk)
            {
                (old, now) = (Number(hunk.Groups[1]), Number(hunk.Groups[2]));
                opened.Lines.Add(new DiffLine('@', null, null, Shown(line)));
            }
            else if (files is [.., { Lines: [] } headed])
            {
                ReadHeader(headed, line);
            }
            else if (files is [.., var file] && line is [('+' or '-' or ' ') and var sign, .. var text])
            {
                file.Lines.Add(new DiffLine(sign, sign == '+' ? null : old++, sign == '-' ? null : now++, Shown(text)));
            }
        }

        return new Diff(files, isWhole && lines.Length - 1 <= MostLines);
    }

    private static void ReadHeader(FileDiff file, string line)
    {
        file.Path = After("rename to ", line) is { } name ? Unquote(name) : file.Path;
        var remark = line.Split(' ', 3) switch
        {
            [("new" or "deleted") and var change, "file", ..] => change,
            ["new", "mode", var mode] => mode == "100755" ? "made executable" : "no longer executable",
            ["rename", "from", var before] => $"renamed from {FileNames.Display(Unquote(before))}",
            ["Binary", ..] => "binary",
            _ => null,
        };
        file.Remarks.AddRange(remark is null ? [] : [remark]);
    }

    private static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    private static string? After(string start, string line) =>
        line.StartsWith(start, StringComparison.Ordinal) ? line[start.Length..] : null;

    private static string Shown(string text) =>
        FileNames.Display(text.Length > LongestLine ? Prose.Cut(text, LongestLine) ?? "" : text.TrimEnd('\r'));

    private static string Unquote(string name) => name is not ['"', .. var inner, '"'] ? name : Escape().Replace(inner, escape =>
        escape.Value is [_, _, _, _] ? $"{(char)Convert.ToInt32(escape.Value[1..], 8)}"
        : "abtnvfr".IndexOf(escape.Value[1], StringComparison.Ordinal) is >= 0 and var at ? $"{(char)('\a' + at)}"
        : escape.Value[1..]);

    [GeneratedRegex(@"^@@ -([0-9]{1,9})[0-9,]* \+([0-9]{1,9})")]
    private static partial Regex Hunk();

    [GeneratedRegex(@"\\([0-7]{3}|.)")]
    private static partial Regex Escape();
}
