using Lada.Grains.Library.Media;

namespace Lada.Grains.Library.Playback.Sources;

/// <summary>What ffmpeg reads as one recording.</summary>
/// <param name="Path">In the archive. For a disc, its first file.</param>
[GenerateSerializer, Immutable, Alias("media-input")]
internal sealed record MediaInput(string Path)
{
    /// <summary>The id of its row in the table files.</summary>
    [Id(0)] public string? File { get; init; }

    /// <summary>The files of text beside it.</summary>
    [Id(1)] public List<Subtitle> Subtitles { get; init; } = [];

    /// <summary>For a disc: the MPEG streams that are played in a row, in place of the file.</summary>
    [Id(2)] public List<Clip> Clips { get; init; } = [];

    /// <summary>For a disc, whose streams say nothing of themselves and may begin late.</summary>
    [Id(3)] public List<DeclaredTrack> Tracks { get; init; } = [];

    /// <summary>For a disc. Other files hold their own.</summary>
    [Id(4)] public List<Chapter> Chapters { get; init; } = [];

    /// <summary>What a scan has read of a sound file. While its size is the same, the file is not probed.</summary>
    [Id(5)] public ScannedSound? Scanned { get; init; }

    /// <summary>The only part of a sound file that is played, such as a cue sheet's track.</summary>
    [Id(9)] public TimeRange? Excerpt { get; init; }

    public List<string> Paths() =>
        Clips.Count == 0 ? [Path] : [.. Clips.SelectMany(clip => clip.Pieces).Select(piece => piece.Path).Distinct()];
}

[GenerateSerializer, Immutable, Alias("scanned-sound")]
internal sealed record ScannedSound(MediaStream Stream, double Duration, long Size);

/// <summary>A stretch of an MPEG program stream in which the clock runs without a jump.</summary>
/// <param name="ClockStart">The time of its first picture by that clock.</param>
/// <param name="Duration">0 if unknown, which only a single clip may be.</param>
[GenerateSerializer, Immutable, Alias("clip")]
internal sealed record Clip(List<Piece> Pieces, double ClockStart, double Duration);

/// <summary>Some bytes of a file in the archive.</summary>
[GenerateSerializer, Immutable, Alias("piece")]
internal sealed record Piece(string Path, long Offset, long Length);

/// <param name="StreamId">Its number in the MPEG stream.</param>
/// <param name="Codec">By ffmpeg's name.</param>
/// <param name="Setup">The text that its decoder needs, such as the colours of subtitles.</param>
[GenerateSerializer, Immutable, Alias("declared-track")]
internal sealed record DeclaredTrack(int StreamId, string Codec, string? Language = null, string? Setup = null);
