using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Playback.Sources;

/// <summary>One way to play an item: one of its files, its parts in a row, or a title of a disc.</summary>
/// <param name="Id">Part of the addresses of its streams.</param>
internal sealed record MediaVersion(string Id, string Label, List<MediaInput> Parts)
{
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
            versions = versions.Append(new MediaVersion(parts[0].Id!, Prose.Count(parts.Count, "part"), parts.ConvertAll(InputOf)));
        }

        return [.. versions];
    }

    private static MediaInput InputOf(ItemFile file) => new(file.Path) { File = file.Id, Subtitles = file.Subtitles };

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
