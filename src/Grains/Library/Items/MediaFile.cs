using System.Text.Json.Serialization;
using Lada.Grains.Library.Corrections;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Playback;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Items;

/// <summary>An episode's, a movie's or a disc's file. An unknown size in pixels is 0.</summary>
/// <param name="Item">The id of its item, which its other versions and parts share.</param>
/// <param name="Path">For a missing file, where it was last seen.</param>
/// <param name="Duration">0 if unknown.</param>
[GenerateSerializer, Immutable, Alias("media-file")]
internal sealed record MediaFile(
    string Id,
    string Item,
    string Path,
    bool Missing,
    double Duration,
    DateTime Modified,
    long Size,
    int Width,
    int Height,
    MediaContents Contents,
    PictureFile? FolderPicture)
{
    [Id(0)] public PictureFile? FolderBackdrop { get; init; }

    /// <summary>The folder of its movie or series; null for a loose file.</summary>
    [Id(1)] public string? Home { get; init; }

    /// <summary>That of its item.</summary>
    [Id(2)] public Correction Correction { get; init; } = Correction.None;

    /// <summary>What TMDB says of its item.</summary>
    [Id(3)] public WorkMetadata? Fetched { get; init; }

    /// <summary>The part that an admin has made it, or 0 for a whole version. Null leaves that to its name.</summary>
    [Id(4)] public int? ChosenPart { get; init; }

    /// <summary>An admin has joined it to its item, so its own name does not count.</summary>
    [Id(5)] public bool IsAttached { get; init; }

    /// <summary>An admin has moved it to its series.</summary>
    [Id(6)] public bool IsMoved { get; init; }

    public PictureFile? Backdrop => Contents.Backdrop ?? FolderBackdrop;

    /// <summary>Null leaves it to a frame.</summary>
    public PictureFile? PictureFor(PictureShape shape) => shape switch
    {
        PictureShape.Poster => Contents.Poster ?? FolderPicture,
        PictureShape.Backdrop => Backdrop ?? Contents.Still,
        _ => Contents.Still,
    };

    public string StampFor(PictureShape shape) =>
        Digest.Of($"{shape} {Id} {PictureFor(shape)?.Stamp} {Size} {Modified.Ticks}");
}

/// <summary>What lists show of a file's streams, and what lies beside it. Stored as JSON.</summary>
[GenerateSerializer, Immutable, Alias("media-contents")]
internal sealed record MediaContents(
    List<string> AudioLanguages, List<Subtitle> Subtitles, PictureFile? Poster = null, PictureFile? Still = null)
{
    public static readonly MediaContents None = new([], []);

    /// <summary>The further files that it is played from, such as a disc's other VOB files.</summary>
    [Id(0)] public List<FilePiece> Pieces { get; init; } = [];

    [Id(1), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PictureFile? Backdrop { get; init; }

    /// <summary>One for each track of the VobSub and SUP files beside it.</summary>
    [Id(2)] public List<Subtitle> PictureSubtitles { get; init; } = [];
}

[GenerateSerializer, Immutable, Alias("file-piece")]
internal sealed record FilePiece(string Path, long Size);

[GenerateSerializer, Immutable, Alias("picture-file")]
internal sealed record PictureFile(string Path, string Stamp);

internal enum PictureShape
{
    Poster,
    Still,
    Backdrop,
}
