using System.Globalization;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Music;

/// <param name="File">As the sheet names it.</param>
/// <param name="Start">In seconds from the beginning of that file.</param>
internal sealed record CueTrack(string File, int Number, double Start, string? Title, string? Performer);

/// <summary>A cue sheet, which says where the tracks of a disc begin in one or more files.</summary>
/// <param name="Fields">What it says of the whole disc, by names such as TITLE and GENRE.</param>
/// <param name="Tracks">Those that are sound.</param>
internal sealed partial record CueSheet(Dictionary<string, string> Fields, List<CueTrack> Tracks)
{
    private const int FramesPerSecond = 75;
    private const int MostTracks = 999;

    /// <exception cref="InvalidDataException">The message says what is wrong.</exception>
    public static CueSheet Parse(string text)
    {
        var parser = new Parser();
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            parser.Read(line.Trim().Trim('\uFEFF'), index + 1);
        }

        return parser.Finish();
    }

    // Rippers do not escape the quotation marks inside a title.
    private static string Unquote(string value) =>
        value is ['"', .. var inside, '"'] ? inside : value.TrimStart('"');

    [GeneratedRegex(
        @"^(REM\s+)?(?<name>[A-Z_]+)\s+(?<value>.+)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Command();

    [GeneratedRegex("""^("(?<name>.*)"|(?<name>.+?))(\s+[A-Za-z0-9]+)?\z""")]
    private static partial Regex FileValue();

    [GeneratedRegex(@"^(?<number>[0-9]{1,3})(\s+(?<type>\S+))?\z")]
    private static partial Regex TrackValue();

    [GeneratedRegex(
        @"^(?<index>[0-9]{1,2})\s+(?<minutes>[0-9]{1,5}):(?<seconds>[0-9]{1,2})[:.](?<frames>[0-9]{1,2})\z")]
    private static partial Regex IndexValue();

    private sealed class Parser
    {
        private readonly Dictionary<string, string> disc = [];
        private readonly List<CueTrack> tracks = [];
        private string? file;

        // Its file stays empty until its start is known.
        private CueTrack? track;
        private bool isSound;

        public void Read(string line, int lineNumber)
        {
            var command = Command().Match(line);
            var name = command.Groups["name"].Value.ToUpperInvariant();
            var value = command.Groups["value"].Value;
            var isRemark = line.StartsWith("REM", StringComparison.OrdinalIgnoreCase);
            switch (name)
            {
                case "FILE" when !isRemark:
                    file = Prose.Line(FileValue().Match(value).Groups["name"].Value);
                    break;
                case "TRACK" when !isRemark:
                    BeginTrack(TrackValue().Match(value), lineNumber);
                    break;
                case "INDEX" when !isRemark:
                    ReadIndex(IndexValue().Match(value), lineNumber);
                    break;
                case "TITLE" when track is not null:
                    track = track with { Title = Prose.Line(Unquote(value)) };
                    break;
                case "PERFORMER" when track is not null:
                    track = track with { Performer = Prose.Line(Unquote(value)) };
                    break;
                case not "" when track is null && Prose.Line(Unquote(value)) is { } text:
                    disc.TryAdd(name, text);
                    break;
            }
        }

        public CueSheet Finish()
        {
            EndTrack();
            return track is null ? throw new InvalidDataException("It lists no track.") : new CueSheet(disc, tracks);
        }

        private static int NumberIn(Match match, string group) =>
            int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

        private void BeginTrack(Match value, int lineNumber)
        {
            if (!value.Success)
            {
                throw new InvalidDataException($"Line {lineNumber} should read like TRACK 01 AUDIO.");
            }

            EndTrack();
            isSound = value.Groups["type"].Value.ToUpperInvariant() is "AUDIO" or "";
            track = new CueTrack(File: "", NumberIn(value, "number"), Start: 0, Title: null, Performer: null);
        }

        // Index 0 is the pause before a track, which may lie at the end of the file before. The track begins at 1.
        private void ReadIndex(Match value, int lineNumber)
        {
            if (!value.Success)
            {
                throw new InvalidDataException($"Line {lineNumber} should read like INDEX 01 03:25:00.");
            }

            if (track is null || file is null)
            {
                throw new InvalidDataException($"The INDEX in line {lineNumber} needs a FILE and a TRACK before it.");
            }

            if (NumberIn(value, "index") == 1)
            {
                var seconds = (NumberIn(value, "minutes") * 60) + NumberIn(value, "seconds");
                var frames = (double)NumberIn(value, "frames");
                track = track with { File = file, Start = seconds + (frames / FramesPerSecond) };
            }
        }

        private void EndTrack()
        {
            if (track is null || !isSound)
            {
                return;
            }

            if (track.File is "")
            {
                throw new InvalidDataException($"Track {track.Number} has no INDEX 01, which says where it begins.");
            }

            if (tracks.FindLast(earlier => earlier.File == track.File) is { } before && before.Start >= track.Start)
            {
                throw new InvalidDataException($"Track {track.Number} does not begin after track {before.Number}.");
            }

            if (tracks.Count == MostTracks)
            {
                throw new InvalidDataException($"It lists more than {MostTracks} tracks.");
            }

            tracks.Add(track);
        }
    }
}
