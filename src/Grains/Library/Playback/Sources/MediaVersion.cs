using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Playback.Sources;

/// <summary>One way to play an item: one of its files, its parts in a row, or a title of a disc.</summary>
/// <param name="Id">Part of the addresses of its streams.</param>
internal sealed record MediaVersion(string Id, string Label, List<MediaInput> Parts)
{
    // An audiobook can have hundreds of parts, and to probe them all would take many seconds before the first word.
    private const int MostProbedParts = 8;

    /// <summary>It is not the item itself, as a disc's further titles are not. No position is kept for it.</summary>
    public bool IsExtra { get; init; }

    /// <summary>Each whole file is a version, and numbered parts together are one more.</summary>
    /// <param name="files">The best first.</param>
    public static List<MediaVersion> Of(List<ItemFile> files)
    {
        var present = files.FindAll(file => file is { Missing: false, Id: not null });
        var versions = present.Where(file => file.Part == 0).Select(file => new MediaVersion(file.Id!, LabelOf(file), [InputOf(file)]));
        var parts = present.Where(file => file.Part > 0).DistinctBy(file => file.Part).ToList();
        if (parts.Count > 0)
        {
            var inputs = parts.Count > MostProbedParts ? parts.ConvertAll(ScannedInputOf) : parts.ConvertAll(InputOf);
            versions = versions.Append(new MediaVersion(parts[0].Id!, Prose.Count(parts.Count, "part"), inputs));
        }

        return [.. versions];
    }

    private static MediaInput InputOf(ItemFile file) => new(file.Path) { File = file.Id, Subtitles = file.Subtitles };

    // The clock of these formats starts at zero. That of an Ogg file that was cut from a broadcast does not.
    private static MediaInput ScannedInputOf(ItemFile file) =>
        file is { Duration: > 0, Streams: [{ Codec: "mp3" or "aac" or "alac" or "flac", Channels: > 0 } sound] }
            ? InputOf(file) with { Scanned = new ScannedSound(sound, file.Duration, file.Size) }
            : InputOf(file);

    private static string LabelOf(ItemFile file)
    {
        var picture = file.Streams.Find(stream => stream.Kind == StreamKind.Video);
        var format = Path.GetExtension(file.Path).TrimStart('.').ToUpperInvariant();
        return Formats.Facts(picture is null ? null : $"{picture.Width}×{picture.Height}", format, Formats.Size(file.Size));
    }
}

/// <summary>For a kind whose items are not played file by file.</summary>
internal interface IVersionSource
{
    string Kind { get; }

    /// <summary>The main one first.</summary>
    Task<List<MediaVersion>> ListAsync(ItemView view);
}
