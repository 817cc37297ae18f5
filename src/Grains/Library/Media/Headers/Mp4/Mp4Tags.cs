using System.Globalization;
using System.Text;
using Lada.Grains.Library.Media.Headers.Audio;

namespace Lada.Grains.Library.Media.Headers.Mp4;

/// <summary>
/// Reads the three kinds of tags: QuickTime's user data, iTunes' list, and the named keys of phones.
/// </summary>
internal sealed class Mp4Tags(FactsBuilder facts)
{
    private bool hasSeenTrack;

    /// <summary>ffmpeg counts each as a stream.</summary>
    public int CoverCount { get; private set; }

    public void ReadOfMovie(Box box)
    {
        if (box.Type == "udta")
        {
            ReadUserData(box, mayHaveKeys: true);
        }
        else if (box.Type == "meta")
        {
            ReadMetadata(box, mayHaveKeys: true);
        }
    }

    /// <summary>ffprobe reports a track's user data as that of the file, but not its named keys.</summary>
    public void ReadOfTrack(BoxList track)
    {
        hasSeenTrack = true;
        ReadUserData(track["udta"], mayHaveKeys: false);
    }

    private static string? NameOf(string type) => type switch
    {
        "©nam" => "title",
        "©ART" or "©aut" => "artist",
        "aART" => "album_artist",
        "©alb" => "album",
        "©day" => "date",
        "©cmt" or "©inf" => "comment",
        "desc" => "description",
        "ldes" => "synopsis",
        "©xyz" => "location",
        "trkn" or "©trk" => "track",
        "disk" => "disc",
        "cpil" => "compilation",
        "©gen" or "gnre" => "genre",
        "©wrt" or "©com" => "composer",
        "tvsh" => "show",
        "tven" => "episode_id",
        "tvnn" => "network",
        _ => null,
    };

    private void ReadUserData(Box userData, bool mayHaveKeys)
    {
        foreach (var box in Box.In(userData.Body))
        {
            if (box.Type == "meta")
            {
                ReadMetadata(box, mayHaveKeys);
            }
            else if (box.Type == "chpl")
            {
                Mp4Chapters.ReadNeroList(box.Body, facts);
            }
            else if (box.Type == "loci")
            {
                facts.Tags["location"] = Mp4Values.Location(box.Body);
            }
            else if (NameOf(box.Type) is { } name)
            {
                facts.Tags[name] = Mp4Values.UserText(box);
            }

            // ffprobe makes chapters of the moments that were marked on a GoPro.
            box.Body.Require(box.Type != "HMMT" || box.Body.BigEndian(0, 4) == 0);
        }
    }

    private void ReadMetadata(Box metadata, bool mayHaveKeys)
    {
        // MP4 has a version before the first child, and QuickTime has none.
        var parts = metadata.Children(skipped: metadata.Body.Has("hdlr"u8, at: 4) ? 0 : 4);
        var hasKeys = parts["hdlr"].Body.Code(8) == "mdta" && mayHaveKeys && parts["keys"].Exists;
        var keys = hasKeys ? parts["keys"].Children(skipped: 8).All.ConvertAll(key => key.Body.Text()) : [];
        foreach (var item in Box.In(parts["ilst"].Body))
        {
            if (item.Type == "----")
            {
                ReadFreeForm(item.Children());
                continue;
            }

            var name = NameOf(item.Type) ?? KeyOf(item, keys);
            if (item.Type == "covr" || name == "com.apple.quicktime.artwork")
            {
                CoverCount += Box.In(item.Body).Count(Mp4Values.IsPicture);
            }
            else if (name is not null && TagNames.IsWanted(name))
            {
                ReadItem(item, name);
            }
        }
    }

    // In place of a type, such an item has the number of its key, from 1.
    private static string? KeyOf(Box item, List<string> keys)
    {
        var number = FileSlice.BigEndian(Encoding.Latin1.GetBytes(item.Type));
        return number >= 1 && number <= keys.Count ? keys[(int)number - 1] : null;
    }

    private void ReadFreeForm(BoxList parts)
    {
        var name = parts["name"].Body.From(4).Text();

        // ffprobe skips such a tag if it comes before the first track.
        if (!hasSeenTrack || !TagNames.IsWanted(name))
        {
            return;
        }

        facts.Tags[name] = parts["data"].Body.From(8).Text();
        if (TagNames.IsList(name))
        {
            var names = parts.All.Where(part => part.Type == "data").Select(data => data.Body.From(8).Text());
            AddNames(name, string.Join(';', names), parts["data"].Body);
        }
    }

    private void ReadItem(Box item, string name)
    {
        var values = item.Children().All;
        if (values is not [{ Type: "data" } first, ..])
        {
            return;
        }

        var value = first.Body.From(8);
        if (item.Type == "gnre")
        {
            ReadNumberedGenre(value);
            return;
        }

        var text = item.Type switch
        {
            "trkn" or "disk" => Mp4Values.NumberAndTotal(value),
            "cpil" => value.Byte(0).ToString(CultureInfo.InvariantCulture),
            _ => Mp4Values.Text(first),
        };
        facts.Tags[name] = text;
        if (TagNames.IsList(name))
        {
            var names = values.Where(data => data.Type == "data").Select(Mp4Values.Text);
            AddNames(name, string.Join(';', names), item.Body);
        }
    }

    // iTunes counts ID3's genres from 1.
    private void ReadNumberedGenre(FileSlice value)
    {
        if (Id3Genres.NameOf(value.Byte(1) - 1) is { } genre)
        {
            facts.Tags["genre"] = genre;
        }
    }

    // Taggers write several artists as several values, or as several items.
    private void AddNames(string name, string names, FileSlice item)
    {
        var all = facts.FullerTags.TryGetValue(name, out var earlier) ? $"{earlier};{names}" : names;
        if (item.File.MayKeep(all.Length))
        {
            facts.FullerTags[name] = all;
        }
    }
}
