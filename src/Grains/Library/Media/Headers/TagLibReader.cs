using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Library.Media.Headers;

/// <summary>
/// The only place that knows TagLib. It serves music in the formats that have no reader of their own and that state
/// their length. It gives no streams, and allocates what a header claims, so <see cref="MediaHeaders"/> does not
/// use it.
/// </summary>
internal static class TagLibReader
{
    /// <summary>The length, the cover and the tags of music. Null for another format, or for a damaged file.</summary>
    public static MediaFacts? TryRead(SafeFileHandle handle, string name)
    {
        var extension = Path.GetExtension(name).ToLowerInvariant();
        if (extension is not (".wma" or ".aiff"))
        {
            return null;
        }

        // The stream must not close the caller's handle.
        using var borrowed = new SafeFileHandle(handle.DangerousGetHandle(), ownsHandle: false);
        using var stream = new FileStream(borrowed, FileAccess.Read);
        try
        {
            var style = TagLib.ReadStyle.Average | TagLib.ReadStyle.PictureLazy;
            using var file = TagLib.File.Create(new ReadOnlyFile($"music{extension}", stream), style);
            var duration = file.Properties.Duration.TotalSeconds;
            if (duration <= 0 || file.PossiblyCorrupt)
            {
                return null;
            }

            return new MediaFacts(duration, [], [], TagsOf(file)) { HasCover = file.Tag.Pictures.Length > 0 };
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // A damaged or misnamed file can make it throw anything.
            return null;
        }
    }

    private static Dictionary<string, string> TagsOf(TagLib.File file)
    {
        var id3 = file.GetTag(TagLib.TagTypes.Id3v2) as TagLib.Id3v2.Tag;

        // The library cuts the old form of ID3 at each slash, which makes two of AC/DC.
        var separator = id3 is { Version: < 4 } ? '/' : ';';
        var tags = TagNames.NewTags();
        tags["title"] = file.Tag.Title ?? "";
        tags["artist"] = string.Join(separator, file.Tag.Performers);
        tags["album"] = file.Tag.Album ?? "";
        tags["album_artist"] = string.Join(separator, file.Tag.AlbumArtists);
        tags["disc"] = $"{file.Tag.Disc}";
        tags["track"] = $"{file.Tag.Track}";
        tags["date"] = $"{file.Tag.Year}";
        tags["compilation"] = id3?.IsCompilation == true ? "1" : "0";
        return tags;
    }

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
