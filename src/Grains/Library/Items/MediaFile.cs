using Lada.Grains.Library.Playback;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Items;

/// <summary>An episode's, a movie's or a disc's file.</summary>
/// <param name="Work">What progress and tags are stored under.</param>
/// <param name="Path">For a missing file, where it was last seen.</param>
/// <param name="Duration">0 if unknown.</param>
[GenerateSerializer, Immutable, Alias("media-file")]
internal sealed record MediaFile(
    string Id,
    string Work,
    string Path,
    bool Missing,
    double Duration,
    DateTime Modified,
    MediaContents Contents,
    PictureFile? FolderPicture)
{
    /// <summary>Null leaves it to a frame.</summary>
    public PictureFile? PictureFor(PictureShape shape) =>
        shape == PictureShape.Poster ? Contents.Poster ?? FolderPicture : Contents.Still;

    public string StampFor(PictureShape shape) =>
        Digest.Of($"{shape} {Id} {PictureFor(shape)?.Stamp} {Contents.Size} {Modified.Ticks}");
}

/// <summary>What a file holds and what lies beside it. Stored as JSON. An unknown size in pixels is 0.</summary>
[GenerateSerializer, Immutable, Alias("media-contents")]
internal sealed record MediaContents(
    long Size,
    int Width,
    int Height,
    List<string> AudioLanguages,
    List<Subtitle> Subtitles,
    PictureFile? Poster,
    PictureFile? Still);

[GenerateSerializer, Immutable, Alias("picture-file")]
internal sealed record PictureFile(string Path, string Stamp);

internal enum PictureShape
{
    Poster,
    Still,
}
