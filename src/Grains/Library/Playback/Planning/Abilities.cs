namespace Lada.Grains.Library.Playback.Planning;

/// <summary>What a player has said that it can play.</summary>
/// <param name="InFiles">Each is a container and a format that it plays in such a file, as "mp4.h264".</param>
/// <param name="InStreams">The formats that it plays in HLS. H.264 and AAC are taken for granted when something is converted.</param>
internal sealed record Abilities(HashSet<string> InFiles, HashSet<string> InStreams, SegmentFormat Format)
{
    /// <summary>What any player takes.</summary>
    public static readonly Abilities Basic = new([], ["h264", "aac"], SegmentFormat.Ts);

    public bool ShowsHdr { get; init; }

    /// <summary>How many loudspeakers it has.</summary>
    public int Channels { get; init; } = 2;
}

/// <summary>What a viewer has chosen. Null leaves it to the file.</summary>
internal sealed record Preferences
{
    /// <summary>Counted from 0. It beats the language.</summary>
    public int? AudioTrack { get; init; }

    public string? AudioLanguage { get; init; }

    public Quality? Quality { get; init; }

    /// <summary>Which of the subtitles of pictures, counted from 0.</summary>
    public int? BurntSubtitle { get; init; }

    /// <summary>For a file that a player has failed on, although it knows the format.</summary>
    public bool MustConvert { get; init; }
}
