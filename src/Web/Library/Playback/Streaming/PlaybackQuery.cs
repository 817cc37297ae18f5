using System.ComponentModel;
using System.Globalization;
using Lada.Grains.Library.Playback.Planning;
using Lada.Web.Platform.Http;
using Microsoft.AspNetCore.Mvc;

namespace Lada.Web.Library.Playback.Streaming;

/// <summary>What a player says of itself, and what its viewer has chosen. A wrong parameter is refused with its name.</summary>
internal sealed record PlaybackQuery
{
    [FromQuery(Name = "files"), Description("What it plays as a file, as mp4.h264,mp4.aac,webm.vp9-10.")]
    public string? Files { get; set; }

    [FromQuery(Name = "codecs")]
    [Description("What it plays in HLS, as h264,vp9,aac,opus. With it the segments are MP4, and without it MPEG-TS.")]
    public string? Codecs { get; set; }

    [FromQuery(Name = "hdr"), Description("1 if its screen shows HDR.")]
    public string? Hdr { get; set; }

    [FromQuery(Name = "channels"), Description("How many loudspeakers it has.")]
    public string? Channels { get; set; }

    [FromQuery(Name = "version"), Description("One of the item's versions.")]
    public string? Version { get; set; }

    [FromQuery(Name = "audio"), Description("Which sound track, from 0.")]
    public string? Audio { get; set; }

    [FromQuery(Name = "audiolanguage"), Description("The language of the sound, as eng or fr.")]
    public string? AudioLanguage { get; set; }

    [FromQuery(Name = "quality"), Description("1080, 720, 480 or 360.")]
    public string? Quality { get; set; }

    [FromQuery(Name = "burn"), Description("Which of the subtitles of pictures is burnt in, from 0.")]
    public string? Burn { get; set; }

    [FromQuery(Name = "convert"), Description("1 converts picture and sound, whatever the player knows.")]
    public string? Convert { get; set; }

    public Abilities ToAbilities()
    {
        var abilities = string.IsNullOrEmpty(Codecs) ? Abilities.Basic : new Abilities([], WordsOf(Codecs), SegmentFormat.Mp4);
        var channels = Count("channels", Channels) ?? 2;
        return abilities with { InFiles = WordsOf(Files), ShowsHdr = Query.Switch("hdr", Hdr), Channels = channels };
    }

    public Preferences ToPreferences() => new()
    {
        AudioTrack = Count("audio", Audio),
        AudioLanguage = string.IsNullOrEmpty(AudioLanguage) ? null : PlayOptions.ReadLanguage(AudioLanguage),
        Quality = ReadQuality(),
        BurntSubtitle = Count("burn", Burn),
        MustConvert = Query.Switch("convert", Convert),
    };

    /// <summary>Those that matter for a stream.</summary>
    public string ToQuery() => Query.QueryOf(
        ("codecs", Codecs), ("hdr", Hdr), ("channels", Channels), ("version", Version), ("audio", Audio), ("quality", Quality),
        ("burn", Burn), ("convert", Convert));

    private static HashSet<string> WordsOf(string? list) =>
        [.. (list ?? "").ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)];

    private static int? Count(string name, string? text)
    {
        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        return int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new BadHttpRequestException($"{name} must be a whole number, 0 or more.");
    }

    private Quality? ReadQuality()
    {
        if (string.IsNullOrEmpty(Quality))
        {
            return null;
        }

        var all = Grains.Library.Playback.Planning.Quality.All;
        return Array.Find(all, quality => $"{quality.Lines}" == Quality.TrimEnd('p', 'P'))
            ?? throw new BadHttpRequestException($"quality must be one of: {string.Join(", ", all.Select(quality => quality.Lines))}.");
    }
}
