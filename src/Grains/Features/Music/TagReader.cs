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

    private static readonly string[] NameTags = ["title", "artist", "album", "album_artist", "genre"];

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
        return facts.HasSound ? (From(facts, path), facts) : throw new ProgramFailedException("It holds no sound.");
    }

    /// <param name="stated">Gives a tag by ffprobe's name.</param>
    public static Tags From(Func<string, string?> stated)
    {
        var albumArtists = stated("album_artist") ?? stated("album artist") ?? stated("ensemble");
        var onRecord = RecordPosition().Match(stated("track") ?? "");
        return new Tags
        {
            Title = Prose.Line(stated("title")),
            Artists = Artists(stated("artist") ?? "", stated("artists") ?? ""),
            Album = Prose.Line(stated("album")),
            AlbumArtist = Prose.Line(string.Join(", ", Names(albumArtists))),
            Disc = Number(stated("disc"), LeadingNumber()),
            Side = Prose.Line(onRecord.Groups["side"].Value.ToUpperInvariant()),
            Number = onRecord.Success
                ? Math.Max(1, Number(onRecord.Groups["number"].Value, LeadingNumber()))
                : Number(stated("track"), LeadingNumber()),
            Year = Number(stated("date") ?? stated("year") ?? stated("WM/Year"), LeadingYear()),
            IsCompilation = Number(stated("compilation"), LeadingNumber()) == 1,
            Genres = [.. Names(stated("genre")).Where(Genre.IsName).DistinctBy(Genre.IdOf)],
        };
    }

    public static List<string> Names(string? list)
    {
        var names = (list ?? "").Split([";", " / "], StringSplitOptions.None).Select(name => Prose.Line(name));
        return [.. names.OfType<string>().Distinct().Take(MostNames)];
    }

    private static Tags From(MediaFacts facts, string path)
    {
        var repair = CodePages.RepairFor(NameTags.Select(Stated).OfType<string>(), path);
        var tags = From(name => Stated(name) is { } text ? repair(text) : null);
        return tags with { HasPicture = facts.HasCover, Duration = facts.Duration };

        string? Stated(string name) => facts.FullerTags.GetValueOrDefault(name) ?? facts.Tags.GetValueOrDefault(name);
    }

    // ARTIST is the credit, as in "Ann feat. Bob", and ARTISTS lists each name. ID3v2.3 has a slash between those.
    private static List<string> Artists(string credit, string list)
    {
        var names = Names(list);
        if (names is [var only] && credit.Length > 0 && !credit.Contains(only, StringComparison.OrdinalIgnoreCase))
        {
            names = Names(only.Replace('/', ';'));
        }

        // Most tag editors show only the credit, and leave a list that no longer fits it as it was.
        var fits = names.Exists(name => credit.Length == 0 || credit.Contains(name, StringComparison.OrdinalIgnoreCase));
        return fits ? names : Names(credit);
    }

    private static int Number(string? text, Regex pattern) =>
        int.TryParse(pattern.Match(text ?? "").ValueSpan, out var number) && number < 10_000 ? number : 0;

    // A record's side and the place on it: "A1", "B-2", "AA" or "C3/12".
    [GeneratedRegex(@"^\s*(?<side>(?<letter>[A-Za-z])\k<letter>?)[ .-]?(?<number>[0-9]{0,2})\s*(/|\z)")]
    private static partial Regex RecordPosition();

    [GeneratedRegex(@"^\s*[0-9]+")]
    private static partial Regex LeadingNumber();

    [GeneratedRegex(@"^\s*[0-9]{1,4}")]
    private static partial Regex LeadingYear();
}
