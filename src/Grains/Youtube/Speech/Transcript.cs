using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Lada.Grains.Playback;
using Lada.Grains.Text;
using Lada.Grains.Words;

namespace Lada.Grains.Youtube.Speech;

/// <summary>What a subtitle file says, and when.</summary>
/// <param name="Words">One line for each of the lines, as <see cref="SearchWords"/> splits it.</param>
internal sealed partial record Transcript(string Language, List<float> Starts, List<string> Lines, string Words)
{
    public const int LargestFile = 16 << 20;

    /// <summary>Reads WebVTT and SubRip. Null if nothing is said.</summary>
    public static Transcript? Parse(string language, ReadOnlySpan<byte> file)
    {
        var (starts, lines) = (new List<float>(), new List<string>());
        float? cueStart = null;
        var rows = SubtitleText.Decode(file, language).ReplaceLineEndings("\n").Split('\n');
        foreach (var (i, row) in rows.Index())
        {
            if (StartOf(row) is { } start)
            {
                cueStart = start;
            }
            else if (row.StartsWith("NOTE", StringComparison.Ordinal) && i > 0 && rows[i - 1].Length == 0)
            {
                cueStart = null;
            }
            else if (cueStart is not null && !IsCueName(rows, i) && Plain(row) is { } line && !lines.TakeLast(2).Contains(line))
            {
                // Automatic captions roll: each cue repeats the line before it.
                starts.Add(cueStart.Value);
                lines.Add(line);
            }
        }

        return lines.Count == 0
            ? null
            : new Transcript(language, starts, lines, string.Join('\n', lines.Select(line => SearchWords.Of(line))));
    }

    // It stands right above the times: SubRip's number, or any name after an empty line.
    private static bool IsCueName(string[] rows, int i) =>
        rows.Skip(i + 1).FirstOrDefault(row => row.Length > 0) is { } next && StartOf(next) is not null
        && (i == 0 || string.IsNullOrWhiteSpace(rows[i - 1]) || rows[i + 1].Length > 0)
        && (int.TryParse(rows[i], CultureInfo.InvariantCulture, out _) || (rows[i + 1].Length > 0 && rows[i - 1].Length == 0));

    private static string? Plain(string row) => Prose.Line(WebUtility.HtmlDecode(Markup().Replace(row, "")).Replace('\u00A0', ' '));

    private static float? StartOf(string row)
    {
        if (!row.Contains("-->", StringComparison.Ordinal) || Times().Match(row) is not { Success: true } times)
        {
            return null;
        }

        return (Part("h") * 3600)
            + (Part("m") * 60)
            + Part("s")
            + float.Parse($"0.{times.Groups["ms"].Value}0", CultureInfo.InvariantCulture);

        int Part(string name) => int.Parse("0" + times.Groups[name].Value, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(
        @"^\s*((?<h>[0-9]{1,3}):)?(?<m>[0-9]{1,2}):(?<s>[0-9]{1,2})([,.:](?<ms>[0-9]{1,3}))?\s*-->",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Times();

    [GeneratedRegex(@"</?[A-Za-z0-9][^<>]*>|\{\\[^{}]*\}")]
    private static partial Regex Markup();
}
