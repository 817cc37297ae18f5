using System.Text.RegularExpressions;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Media.Headers.Audio;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Music;

/// <summary>Reads a track's tags and length, in this process where it can and otherwise with ffprobe.</summary>
internal static partial class TagReader
{
    private const int MostNames = 20;

    /// <exception cref="ProgramFailedException">It holds no sound.</exception>
    public static async Task<(Tags Tags, MediaFacts Facts)> ReadAsync(string path, CancellationToken cancel)
    {
        using var file = Disk.OpenRead(path);
        var facts = MediaHeaders.TryRead(file, path);
        if (facts is null && Mp3Reader.IsNamedMp3(path))
        {
            facts = Mp3Reader.TryReadWhole(file, cancel);
        }

        facts ??= await Ffmpeg.ProbeAsync(path, cancel);
        return facts.HasSound ? (From(facts), facts) : throw new ProgramFailedException("It holds no sound.");
    }

    private static Tags From(MediaFacts facts)
    {
        var albumArtists = Stated("album_artist") ?? Stated("album artist") ?? Stated("ensemble");
        return new Tags
        {
            Title = Prose.Line(Stated("title")),
            Artists = Names(Stated("artist")),
            Album = Prose.Line(Stated("album")),
            AlbumArtist = Prose.Line(string.Join(", ", Names(albumArtists))),
            Disc = Number(Stated("disc"), LeadingNumber()),
            Number = Number(Stated("track"), LeadingNumber()),
            Year = Number(Stated("date") ?? Stated("WM/Year"), LeadingYear()),
            IsCompilation = Number(Stated("compilation"), LeadingNumber()) == 1,
            HasPicture = facts.HasCover,
            Duration = facts.Duration,
        };

        string? Stated(string name) => facts.FullerTags.GetValueOrDefault(name) ?? facts.Tags.GetValueOrDefault(name);
    }

    private static int Number(string? text, Regex pattern) =>
        int.TryParse(pattern.Match(text ?? "").ValueSpan, out var number) && number < 10_000 ? number : 0;

    private static List<string> Names(string? list)
    {
        var names = (list ?? "").Split([";", " / "], StringSplitOptions.None).Select(name => Prose.Line(name));
        return [.. names.OfType<string>().Distinct().Take(MostNames)];
    }

    [GeneratedRegex(@"^\s*[0-9]+")]
    private static partial Regex LeadingNumber();

    [GeneratedRegex(@"^\s*[0-9]{1,4}")]
    private static partial Regex LeadingYear();
}
