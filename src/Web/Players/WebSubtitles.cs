using System.Text;
using System.Text.RegularExpressions;
using Lada.Grains.Archive;
using Lada.Grains.Files;
using Lada.Grains.Playback;
using Lada.Web.Archive;
using Lada.Web.Shell;

namespace Lada.Web.Players;

/// <summary>Subtitles as browsers want them: WebVTT, in UTF-8.</summary>
internal static partial class WebSubtitles
{
    public const string Prefix = "/subtitles";

    private const int LargestFile = 16 << 20;

    public static string Url(Subtitle subtitle) => Prefix + DataUrls.File(subtitle.Path)[DataUrls.Prefix.Length..];

    public static IResult Serve(string path, ArchiveFiles archive)
    {
        if (!Subtitle.SuitsBrowsers(path) || archive.Resolve(path) is not { Status: { IsFile: true, Size: <= LargestFile } } file)
        {
            return Failure.NotFound("The archive has no such .srt or .vtt file of up to 16 MB.");
        }

        return FileAnswer.OrRefusal(() =>
        {
            using var handle = Disk.OpenRead(file.RealPath);
            var tags = string.Join('.', Path.GetFileNameWithoutExtension(path).Split('.').Skip(1));
            return Results.Text(ToVtt(Disk.Read(handle, new byte[file.Status.Size]), tags), "text/vtt", Encoding.UTF8);
        });
    }

    /// <summary>SubRip differs in its header, its times, and the codes in braces that some files have.</summary>
    public static string ToVtt(ReadOnlySpan<byte> subtitles, string tags)
    {
        var text = SubtitleText.Decode(subtitles, tags).ReplaceLineEndings("\n").TrimStart();
        if (text.StartsWith("WEBVTT", StringComparison.Ordinal))
        {
            return text;
        }

        var cues = Times().Replace(Codes().Replace(text, ""), times => $"{Time(times, 0)} --> {Time(times, 1)}");
        return $"WEBVTT\n\n{BlankLines().Replace(cues, "")}";

        static string Time(Match times, int which)
        {
            string Part(string name) => times.Groups[name].Captures[which].Value;
            return $"{Part("h").PadLeft(2, '0')}:{Part("m").PadLeft(2, '0')}:{Part("s").PadLeft(2, '0')}.{Part("ms").PadRight(3, '0')}";
        }
    }

    [GeneratedRegex(
        @"^[ \t]*((?<h>[0-9]{1,3}):(?<m>[0-9]{1,2}):(?<s>[0-9]{1,2})[,.:](?<ms>[0-9]{1,3})([ \t]*-->[ \t]*)?){2}.*$",
        RegexOptions.Multiline | RegexOptions.ExplicitCapture)]
    private static partial Regex Times();

    [GeneratedRegex(@"\{\\[^}\n]*\}")]
    private static partial Regex Codes();

    [GeneratedRegex(@"^[ \t]+$", RegexOptions.Multiline)]
    private static partial Regex BlankLines();
}
