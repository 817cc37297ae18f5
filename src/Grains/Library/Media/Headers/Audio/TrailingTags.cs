using System.Globalization;
using System.Text;

namespace Lada.Grains.Library.Media.Headers.Audio;

/// <summary>Reads the tags at the end of an MP3. Each method returns what lies before its tag.</summary>
internal static class TrailingTags
{
    private const int Id3v1Length = 128;
    private const int Id3v2FooterLength = 10;
    private const int ApeFooterLength = 32;
    private const long ApeHasHeaderFlag = 1L << 31;

    public static FileSlice ReadId3v1(FileSlice range, Dictionary<string, string> tags)
    {
        var start = range.Length - Id3v1Length;
        if (!range.Has("TAG"u8, start))
        {
            return range;
        }

        var tag = range.From(start);
        Add("title", at: 3, length: 30);
        Add("artist", at: 33, length: 30);
        Add("album", at: 63, length: 30);
        Add("date", at: 93, length: 4);
        Add("comment", at: 97, length: 30);

        // Version 1.1 ends the comment early to make room for the track's number.
        if (tag.Byte(125) == 0 && tag.Byte(126) != 0)
        {
            tags["track"] = tag.Byte(126).ToString(CultureInfo.InvariantCulture);
        }

        if (Id3Genres.NameOf(tag.Byte(127)) is { } genre)
        {
            tags["genre"] = genre;
        }

        return range.Slice(0, start);

        void Add(string name, int at, int length)
        {
            var value = tag.Slice(at, length).LegacyText().TrimEnd(' ');
            if (value.Length > 0)
            {
                tags[name] = value;
            }
        }
    }

    public static FileSlice ReadId3v2(FileSlice range, Dictionary<string, string> tags)
    {
        if (!range.Has("3DI\u0004"u8, range.Length - Id3v2FooterLength))
        {
            return range;
        }

        // The footer is a copy of the header, and ends in the size of what lies between them.
        var start = range.Length - Id3v2Frame.SevenBitNumber(range.From(range.Length - 4)) - (2 * Id3v2FooterLength);
        var appended = new Id3v2Tag(new FactsBuilder());
        appended.Read(range.From(start));
        foreach (var tag in appended.Tags())
        {
            tags[tag.Key] = tag.Value;
        }

        return range.Slice(0, start);
    }

    public static FileSlice ReadApe(FileSlice range, Dictionary<string, string> tags)
    {
        if (!range.Has("APETAGEX"u8, range.Length - ApeFooterLength))
        {
            return range;
        }

        var footer = range.From(range.Length - ApeFooterLength);
        var length = footer.LittleEndian(12, 4);
        var headerLength = (footer.LittleEndian(20, 4) & ApeHasHeaderFlag) != 0 ? ApeFooterLength : 0;
        var items = range.Slice(range.Length - length, length - ApeFooterLength);
        while (!items.IsEmpty)
        {
            // An item is its value's length, flags, a name that ends in a NUL, and the value.
            var nameLength = items.From(8).AtMost(256).Bytes().IndexOf((byte)0);
            var name = NameOf(items.Slice(8, nameLength).LegacyText());
            var value = items.Slice(8 + nameLength + 1, items.LittleEndian(0, 4));
            if (TagNames.IsWanted(name))
            {
                tags[name] = TagNames.IsList(name) ? NamesIn(value) : value.LegacyText();
            }

            items = items.After(value);
        }

        return range.Slice(0, range.Length - length - headerLength);
    }

    private static string NameOf(string apeName) => apeName.ToLowerInvariant() switch
    {
        "year" => "date",
        "albumartist" or "album artist" => "album_artist",
        _ => apeName,
    };

    private static string NamesIn(FileSlice value) => Encoding.UTF8.GetString(value.ToArray()).Replace('\0', ';');
}
