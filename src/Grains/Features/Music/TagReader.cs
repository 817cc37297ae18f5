using System.Text.RegularExpressions;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Music;

/// <summary>Reads tags in this process, which is far quicker than an ffprobe for each file. That is asked about the rest.</summary>
internal static partial class TagReader
{
    /// <exception cref="ProgramFailedException">It holds no sound.</exception>
    public static async Task<Tags> ReadAsync(string path, CancellationToken cancel)
    {
        using var stream = new FileStream(Disk.OpenRead(path), FileAccess.Read);
        return TryRead(new ReadOnlyFile(path.ToLowerInvariant(), stream)) ?? From(await Ffmpeg.ProbeAsync(path, cancel));
    }

    private static Tags? TryRead(ReadOnlyFile source)
    {
        try
        {
            using var file = TagLib.File.Create(source, TagLib.ReadStyle.Average | TagLib.ReadStyle.PictureLazy);
            var tag = file.Tag;
            var id3 = (file.TagTypesOnDisk & TagLib.TagTypes.Id3v2) != 0 ? file.GetTag(TagLib.TagTypes.Id3v2) as TagLib.Id3v2.Tag : null;

            // The library cuts the old form of ID3 at each slash, which makes two of AC/DC.
            string[] Whole(string[] names) => id3 is { Version: < 4 } && names.Length > 1 ? [string.Join('/', names)] : names;
            var xiph = file.GetTag(TagLib.TagTypes.Xiph) as TagLib.Ogg.XiphComment;
            var albumArtists = tag.AlbumArtists is [_, ..] stated ? Whole(stated) : xiph?.GetField("ALBUM_ARTIST") ?? [];
            var tags = new Tags
            {
                Title = Prose.Line(tag.Title),
                Artists = Names(Whole(tag.Performers)),
                Album = Prose.Line(tag.Album),
                AlbumArtist = Prose.Line(string.Join(", ", Names(albumArtists))),
                Disc = Small(tag.Disc),
                Number = Small(tag.Track),
                Year = Small(tag.Year),
                IsCompilation = id3?.IsCompilation == true || xiph?.IsCompilation == true
                    || file.GetTag(TagLib.TagTypes.Apple) is TagLib.Mpeg4.AppleTag { IsCompilation: true },
                HasPicture = tag.Pictures.Length > 0,
                Duration = file.Properties.Duration.TotalSeconds,
            };
            return tags.Duration > 0 && !file.PossiblyCorrupt ? tags : null;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // A damaged or misnamed file can make it throw anything.
            return null;
        }
    }

    private static Tags From(MediaFacts facts)
    {
        return !facts.HasSound ? throw new ProgramFailedException("It holds no sound.") : new Tags
        {
            Title = Text("title"),
            Artists = Names([Text("artist")]),
            Album = Text("album"),
            AlbumArtist = Text("album_artist"),
            Disc = Number("disc"),
            Number = Number("track"),
            Year = Number("date"),
            IsCompilation = Number("compilation") == 1,
            Duration = facts.Duration,
        };

        string? Text(string name) => Prose.Line(facts.Tags.GetValueOrDefault(name));

        int Number(string name) => int.TryParse(LeadingNumber().Match(Text(name) ?? "").Value, out var number) ? number : 0;
    }

    private static int Small(uint number) => number < 10_000 ? (int)number : 0;

    private static List<string> Names(IEnumerable<string?> values) =>
        [.. values.SelectMany(value => (value ?? "").Split([";", " / "], default)).Select(name => Prose.Line(name)).OfType<string>()
            .Distinct().Take(20)];

    [GeneratedRegex("^[0-9]{1,4}")]
    private static partial Regex LeadingNumber();

    private sealed class ReadOnlyFile(string name, Stream stream) : TagLib.File.IFileAbstraction
    {
        public string Name => name;

        public Stream ReadStream => stream;

        public Stream WriteStream => throw new NotSupportedException();

        public void CloseStream(Stream stream)
        {
        }
    }
}
