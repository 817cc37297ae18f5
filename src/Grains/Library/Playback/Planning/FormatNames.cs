namespace Lada.Grains.Library.Playback.Planning;

/// <summary>The names of formats as people know them.</summary>
internal static class FormatNames
{
    public static string Of(string format) => format.Split('-') switch
    {
        [var codec, "10"] => $"10-bit {Of(codec)}",
        [var codec, "other"] => $"this kind of {Of(codec)}",
        ["aac", "he"] => "HE-AAC",
        ["h264"] => "H.264",
        ["mpeg4"] => "MPEG-4 (Xvid, DivX)",
        ["mpeg1video"] => "MPEG-1",
        ["mpeg2video"] => "MPEG-2",
        ["eac3"] => "E-AC3",
        ["truehd"] => "TrueHD",
        ["opus"] => "Opus",
        ["vorbis"] => "Vorbis",
        ["wavpack"] => "WavPack",
        ["wmav1" or "wmav2" or "wmapro" or "wmalossless"] => "WMA",
        _ when format.StartsWith("pcm", StringComparison.Ordinal) => "PCM",
        _ => format.ToUpperInvariant(),
    };

    public static string OfChannels(int channels) => channels switch
    {
        1 => "mono",
        2 => "stereo",
        6 => "5.1",
        8 => "7.1",
        _ => $"{channels} channels",
    };
}
