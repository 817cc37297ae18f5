using System.Globalization;
using Lada.Grains.Library.Dialogue;
using Lada.Grains.Library.Playback.Transcoding;

namespace Lada.Silo.Settings;

/// <summary>The settings for playing.</summary>
internal sealed class PlaybackSettings(SettingSources sources)
{
    private const string UsualDevice = "/dev/dri/renderD128";
    private const int MostTranscodes = 1_000;

    public StreamingOptions Streaming { get; } = new(
        sources["TRANSCODES"] is { } count ? ReadCount(count) : StreamingOptions.Default.MostTranscodes,
        FetchSettings.ReadSize(sources["STREAM_CACHE"]) ?? StreamingOptions.Default.CacheBytes,
        ReadDevice(sources["VAAPI"]));

    public DialogueOptions Dialogue { get; } = new(ReadsFilms: sources["SEARCH_TRACKS"]?.AsSwitch() ?? true);

    /// <summary>True if the main buttons open VLC in a browser that has made no choice.</summary>
    public bool PrefersVlc { get; } = sources["PLAYER"] is { } player && ReadPrefersVlc(player);

    private static int ReadCount(Setting setting)
    {
        if (setting.Text.ToLowerInvariant() is "off" or "none" or "false")
        {
            return 0;
        }

        return int.TryParse(setting.Text, CultureInfo.InvariantCulture, out var count) && count is >= 0 and <= MostTranscodes
            ? count
            : throw setting.Wrong($"off, or a number up to {MostTranscodes:N0}");
    }

    private static string? ReadDevice(Setting? setting) => setting?.Text.ToLowerInvariant() switch
    {
        null or "off" or "false" or "no" or "0" => null,
        "on" or "true" or "yes" or "1" => UsualDevice,
        ['/', ..] => setting.AsPath(),
        _ => throw setting.Wrong($"on, off, or a device such as {UsualDevice}"),
    };

    private static bool ReadPrefersVlc(Setting setting) => setting.Text.ToLowerInvariant() switch
    {
        "browser" => false,
        "vlc" => true,
        _ => throw setting.Wrong("browser or vlc"),
    };
}
