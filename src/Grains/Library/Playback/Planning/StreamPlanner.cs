using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Playback.Planning;

/// <summary>The cheapest first.</summary>
internal enum StreamMethod
{
    /// <summary>The player gets the file itself.</summary>
    File,

    /// <summary>Picture and sound are copied into segments.</summary>
    Remux,

    /// <summary>The picture is copied, if there is one.</summary>
    ConvertSound,
    Transcode,
}

/// <param name="Video">Null if there is no picture. For the file itself, it is what a stream would have.</param>
/// <param name="Audio">Null if there is no sound.</param>
/// <param name="Reasons">Why something is converted, in sentences for the viewer.</param>
internal sealed record StreamPlan(StreamMethod Method, VideoRendition? Video, AudioRendition? Audio, List<string> Reasons);

/// <summary>
/// Chooses the cheapest way to play a recording. It decides from the streams and from what the player has said, and never by
/// trying: a browser that lacks a sound's codec shows the picture in silence, and reports no error.
/// </summary>
/// <param name="parts">They are played in a row, and all in the same way.</param>
internal sealed class StreamPlanner(List<MediaSource> parts, Abilities abilities, Preferences preferences)
{
    private const int SurroundChannels = 6;
    private const int MostLinesWithSmallSound = 480;
    private const string HasFailed = "The browser has failed on the original.";

    private MediaSource First => parts[0];

    /// <summary>The track of a part that stands for the first part's.</summary>
    public static AudioTrack TrackOf(MediaSource part, int track) => part.Audio[Math.Min(track, part.Audio.Count - 1)];

    /// <exception cref="UnplayableException">It would play in silence, or its parts do not go together.</exception>
    public StreamPlan Plan()
    {
        if (parts.Exists(part => (part.Video is null) != (First.Video is null) || (part.Audio.Count == 0) != (First.Audio.Count == 0)))
        {
            throw new UnplayableException("One of its parts lacks the picture or the sound that another has. Play them in VLC.");
        }

        var track = ChooseAudioTrack();
        var videoReason = First.Video is null ? null : WhyConvertVideo();
        var audioReason = track is null ? null : WhyConvertAudio(track.Value);
        var video = First.Video is null ? null : VideoOf(isCopy: videoReason is null);
        var audio = track is null ? null : AudioOf(track.Value);
        if (CanPlayFile(track))
        {
            return new StreamPlan(StreamMethod.File, video, audio, []);
        }

        var method = (videoReason, audioReason) switch
        {
            (null, null) => StreamMethod.Remux,
            (null, _) => StreamMethod.ConvertSound,
            _ => StreamMethod.Transcode,
        };
        return new StreamPlan(method, video, audio, [.. new[] { videoReason, audioReason }.OfType<string>().Distinct()]);
    }

    /// <summary>How this player would get any of the sound tracks.</summary>
    public AudioRendition AudioOf(int track)
    {
        var hasSurround = parts.TrueForAll(part => TrackOf(part, track).Stream.Channels >= SurroundChannels);
        var mode = SoundMode.Stereo;
        if (WhyConvertAudio(track) is null)
        {
            mode = SoundMode.Copy;
        }
        else if (preferences.Quality?.Lines <= MostLinesWithSmallSound)
        {
            mode = SoundMode.Small;
        }
        else if (hasSurround && abilities.Channels >= SurroundChannels)
        {
            mode = SoundMode.Surround;
        }

        return new AudioRendition(track, mode) { Format = abilities.Format };
    }

    private VideoRendition VideoOf(bool isCopy)
    {
        var best = Quality.BestFor(First.Video!);
        var quality = preferences.Quality?.Lines < best.Lines ? preferences.Quality : best;
        return new VideoRendition(isCopy ? null : quality, preferences.BurntSubtitle) { Format = abilities.Format };
    }

    private int? ChooseAudioTrack()
    {
        if (First.Audio.Count == 0)
        {
            return null;
        }

        var readable = First.Audio.Index().Where(track => track.Item.IsReadable()).ToList();
        if (readable.Count == 0)
        {
            throw new UnplayableException("The file's sound is damaged, encrypted, or in a format that ffmpeg does not know.");
        }

        return readable
            .OrderByDescending(track => track.Index == preferences.AudioTrack)
            .ThenByDescending(track => TrackLanguages.AreSame(preferences.AudioLanguage, track.Item.Stream.Language))
            .ThenByDescending(track => track.Item.Stream.IsDefault)
            .First()
            .Index;
    }

    private bool CanPlayFile(int? track)
    {
        if (parts.Count > 1 || First.Input.Clips.Count > 0 || preferences.MustConvert)
        {
            return false;
        }

        if (First.Video is { } video)
        {
            // A browser cannot seek in Matroska without its index, and turns only the picture of an MP4.
            var isUnsuited = First.Container != "mp4" && (video.Keyframes.Length == 0 || video.IsRotated);
            if (isUnsuited || WhyChangePicture(video) is not null || !PlaysInFile(video.Format))
            {
                return false;
            }
        }

        // A browser cannot be told which track to play. Some take the first one, and some the default one.
        var isOnlyChoice = track == 0 && !First.Audio.Skip(1).Any(other => other.Stream.IsDefault && !First.Audio[0].Stream.IsDefault);
        return track is null || (isOnlyChoice && PlaysInFile(First.Audio[0].Format));
    }

    private bool PlaysInFile(string format) => abilities.InFiles.Contains($"{First.Container}.{format}");

    private string? WhyChangePicture(VideoTrack video)
    {
        if (preferences.BurntSubtitle is not null)
        {
            return "The subtitles are pictures, which are drawn into the film.";
        }

        if (preferences.Quality is { } quality && Quality.ChoicesFor(First).Contains(quality))
        {
            return "A lower quality has been chosen.";
        }

        if (video.IsInterlaced)
        {
            return "The picture is interlaced.";
        }

        return video.HdrTransfer is not null && !abilities.ShowsHdr ? "The picture is HDR, which this screen does not show." : null;
    }

    private string? WhyConvertVideo() => parts.Select(WhyConvertVideoOf).FirstOrDefault(reason => reason is not null);

    private string? WhyConvertVideoOf(MediaSource part)
    {
        var video = part.Video!;
        if (preferences.MustConvert)
        {
            return HasFailed;
        }

        if (!abilities.InStreams.Contains(video.Format))
        {
            return $"This player cannot decode {FormatNames.Of(video.Format)}.";
        }

        if (video.Format != First.Video!.Format)
        {
            return "Its parts are in different formats.";
        }

        return WhyChangePicture(video) ?? Copying.WhyNotVideo(part, abilities.Format);
    }

    private string? WhyConvertAudio(int track) =>
        parts.Select(part => WhyConvertAudioOf(part, track)).FirstOrDefault(reason => reason is not null);

    private string? WhyConvertAudioOf(MediaSource part, int track)
    {
        var sound = TrackOf(part, track);
        if (preferences.MustConvert)
        {
            return HasFailed;
        }

        if (!abilities.InStreams.Contains(sound.Format))
        {
            return $"This player cannot decode {FormatNames.Of(sound.Format)}.";
        }

        if (preferences.Quality?.Lines <= MostLinesWithSmallSound && Quality.ChoicesFor(First).Contains(preferences.Quality))
        {
            return "A lower quality has been chosen.";
        }

        // Browsers mix down by themselves, but a simple player may stay silent.
        if (abilities.Format == SegmentFormat.Ts && sound.Stream.Channels > Math.Max(2, abilities.Channels))
        {
            return "The sound is mixed down.";
        }

        var isCopyable = sound.Format == TrackOf(First, track).Format && Copying.SuitsAudio(part, sound, abilities.Format);
        return isCopyable ? null : "The sound cannot be streamed as it is.";
    }
}
