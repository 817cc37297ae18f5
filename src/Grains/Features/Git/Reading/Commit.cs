using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Git.Reading;

internal sealed record Commit(string Id, string[] Parents, string Author, DateTime Time, string Subject, string? Body)
{
    /// <summary>For `git log -z`.</summary>
    public const string Format = "--format=%H%n%P%n%an%n%at%n%B";

    public string ShortId => Id[..8];

    public static bool IsId(string text) => text.Length is >= 4 and <= 64 && text.All(char.IsAsciiHexDigit);

    public static DateTime TimeOf(string seconds) =>
        DateTime.UnixEpoch.AddSeconds(long.TryParse(seconds, out var number) ? Math.Clamp(number, 0, uint.MaxValue) : 0);

    public static List<Commit> ParseAll(string log) =>
    [
        .. from record in log.Split('\0')
           let lines = FileNames.Display(record).Split('\n', 6)
           where lines.Length >= 5 && IsId(lines[0])
           select new Commit(
               lines[0],
               lines[1].Split(' ', StringSplitOptions.RemoveEmptyEntries),
               Prose.Line(lines[2], 100) ?? "",
               TimeOf(lines[3]),
               Prose.Line(lines[4], 300) ?? "(no message)",
               Prose.Cut(lines.ElementAtOrDefault(5)?.Trim() ?? "", 20_000) is [_, ..] body ? body : null),
    ];
}
