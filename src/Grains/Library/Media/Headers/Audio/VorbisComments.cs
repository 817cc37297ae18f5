using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Lada.Grains.Library.Media.Headers.Audio;

/// <summary>Reads the NAME=value tags of FLAC, Vorbis and Opus, and the chapters among them.</summary>
internal static partial class VorbisComments
{
    private const int LongestName = 64;

    /// <returns>The language that they state, which in Ogg is that of the stream.</returns>
    public static string? Read(PieceReader reader, FactsBuilder facts)
    {
        var vendorLength = reader.ReadLength();
        reader.Skip(vendorLength);
        var count = reader.ReadLength();
        var fields = TagNames.NewTags();
        for (long i = 0; i < count && !reader.IsDoubtful; i++)
        {
            ReadComment(reader, fields, facts);
        }

        foreach (var field in fields.Where(field => !IsLanguage(field.Key)))
        {
            // Which of two spellings ffprobe keeps depends on the inner order of its dictionary.
            var name = NameOf(field.Key);
            reader.Require(facts.Tags.GetValueOrDefault(name, field.Value) == field.Value);
            facts.Tags[name] = field.Value;
        }

        return fields.GetValueOrDefault("language");
    }

    private static string NameOf(string stated) => stated.ToUpperInvariant() switch
    {
        "ALBUMARTIST" => "album_artist",
        "TRACKNUMBER" => "track",
        "DISCNUMBER" => "disc",
        "DESCRIPTION" => "comment",
        _ => stated,
    };

    private static bool IsLanguage(string name) => name.Equals("language", StringComparison.OrdinalIgnoreCase);

    // A comment can be a whole picture, so its name is read first.
    private static void ReadComment(PieceReader reader, Dictionary<string, string> fields, FactsBuilder facts)
    {
        var length = reader.ReadLength();
        Span<byte> start = stackalloc byte[(int)Math.Min(length, LongestName)];
        reader.Read(start);
        var nameLength = start.IndexOf((byte)'=');
        var name = nameLength > 0 ? Encoding.Latin1.GetString(start[..nameLength]) : "";
        var chapter = ChapterName().Match(name);
        var isWanted = chapter.Success || IsLanguage(name) || TagNames.IsWanted(NameOf(name));
        facts.HasCover |= name.Equals("METADATA_BLOCK_PICTURE", StringComparison.OrdinalIgnoreCase);
        if (!isWanted)
        {
            reader.Skip(length - start.Length);
            return;
        }

        var bytes = reader.ReadRest(start[(nameLength + 1)..], length - start.Length);
        if (bytes.Length == 0 || !reader.Require(Utf8.IsValid(bytes) && !bytes.Contains((byte)0)))
        {
            return;
        }

        var value = Encoding.UTF8.GetString(bytes);
        if (chapter.Success)
        {
            reader.Require(TryAddChapter(chapter, value, facts.Chapters));
        }
        else if (!fields.TryAdd(name, value) && reader.MayKeep(fields[name].Length))
        {
            // ffprobe joins the values of a repeated name. Of titles and the like, music shows the first.
            if (!TagNames.IsList(name))
            {
                facts.FullerTags.TryAdd(NameOf(name), fields[name]);
            }

            fields[name] = $"{fields[name]};{value}";
        }
    }

    // CHAPTER001=00:01:30.000 is followed by CHAPTER001NAME=Title.
    private static bool TryAddChapter(Match name, string value, List<ChapterMark> chapters)
    {
        var id = int.Parse(name.Groups["id"].ValueSpan, CultureInfo.InvariantCulture);
        var index = chapters.FindIndex(chapter => chapter.Id == id);
        if (name.Groups["title"].Success)
        {
            if (index >= 0)
            {
                chapters[index] = chapters[index] with { Title = value };
            }

            return true;
        }

        var time = ChapterTime().Match(value);
        if (!time.Success || index >= 0)
        {
            return false;
        }

        chapters.Add(new ChapterMark(id, (Part("hours") * 3600) + (Part("minutes") * 60) + Part("seconds"), null));
        return true;

        double Part(string unit) => double.Parse(time.Groups[unit].ValueSpan, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex("^CHAPTER(?<id>[0-9]{2,3})(?<title>NAME)?$", RegexOptions.IgnoreCase)]
    private static partial Regex ChapterName();

    [GeneratedRegex(@"^(?<hours>[0-9]{1,2}):(?<minutes>[0-9]{2}):(?<seconds>[0-9]{2}\.[0-9]{3})")]
    private static partial Regex ChapterTime();
}
