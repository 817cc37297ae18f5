using System.ComponentModel;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.Playback.Planning;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Items;
using Lada.Web.Library.Roots;

namespace Lada.Web.Library.Playback.Streaming;

/// <summary>All that a player needs to play an item. Its times are in seconds, through all of the item's parts.</summary>
internal sealed class ApiPlayback(PlannedPlayback playback, PlaybackQuery query, List<ApiPlaybackSubtitle> subtitles)
{
    public string Item => playback.View.Item.Id;

    public StreamMethod Method => playback.Plan.Method;

    [Description("The file itself, or else HLS. HLS takes t, the second at which playing begins.")]
    public string Url => Method == StreamMethod.File
        ? ReportedFiles.Url(DataUrls.File(playback.Parts[0].Input.Path), Item)
        : $"/play/{Item}/master.m3u8{(query with { Version = Version, Audio = $"{Audio}" }).ToQuery()}";

    [Description("Why something is converted.")]
    public List<string> Reasons => playback.Plan.Reasons;

    [Description("What the viewer should be told before it plays.")]
    public List<string> Warnings => [.. ListWarnings()];

    public double Duration => playback.Duration;

    [Description("False for a disc's further titles, a photo's video and a file in no library, of which no progress is kept.")]
    public bool KeepsProgress => !playback.Version.IsExtra && playback.View.Item.Kind is not (LooseFiles.Kind or ItemKinds.Photo);

    public bool HasPicture => playback.Plan.Video is not null;

    public string Version => playback.Version.Id;

    public List<ApiChoice> Versions => playback.Versions.ConvertAll(version => new ApiChoice(version.Id, version.Label));

    [Description("The sound track that is played.")]
    public int? Audio => playback.Plan.Audio?.Track;

    public List<ApiAudioChoice> AudioTracks
    {
        get
        {
            var tracks = playback.Parts[0].Audio;
            var labels = TrackLabels.OfAudio(tracks.Select(track => track.Stream));
            var readable = tracks.Index().Where(track => track.Item.IsReadable());
            return [.. readable.Select(track => new ApiAudioChoice($"{track.Index}", labels[track.Index], LanguageOf(track.Item.Stream)))];
        }
    }

    [Description("The values for quality that make a smaller stream.")]
    public List<ApiChoice> Qualities => Quality.ChoicesFor(playback.Parts[0]).ConvertAll(quality =>
        new ApiChoice($"{quality.Lines}", FormattableString.Invariant($"{quality.Lines}p · {quality.BitRate / 1e6:0.#} Mbit/s")));

    public List<ApiPlaybackSubtitle> Subtitles => subtitles;

    [Description("For styled subtitles.")]
    public List<string> Fonts => playback.Parts[0].Fonts.ConvertAll(font =>
        ItemSubtitles.FontUrl(playback.View.Item, playback.Parts[0].Input.File, font));

    public List<Chapter> Chapters => playback.View.Chapters.Count > 0 ? playback.View.Chapters : [.. ChaptersOfParts()];

    [Description("Its sponsors.")]
    public List<ApiRange> Skips => [.. playback.View.Skips.Select(skip => new ApiRange(skip.Start, Math.Min(skip.End, Duration)))];

    [Description("With a second and .jpg after it, this gives a small picture of that time.")]
    public string? Previews => HasPicture ? $"{playback.Address}/previews/" : null;

    [Description("The seconds from one of those pictures to the next.")]
    public int PreviewInterval => SeekPreviews.IntervalFor(Duration);

    [Description("A DELETE to this address says that the player has left, which frees its place among the transcodes at once.")]
    public string? Release => Method == StreamMethod.Transcode ? $"{playback.Address}/{playback.Plan.Video!.Name()}" : null;

    private static string? LanguageOf(MediaStream track) => TrackLanguages.CodeOf(track.Language);

    private IEnumerable<string> ListWarnings()
    {
        var source = playback.Parts[0];
        if (source.Audio.Count == 0)
        {
            yield return "This file has no sound.";
        }

        if (source.Audio.Exists(track => !track.IsReadable()) && source.Input.Clips.Count == 0)
        {
            yield return "One of this file's sound tracks is damaged or in an unknown format, and is left out.";
        }

        if (source.Video is { IsDolbyVisionOnly: true })
        {
            yield return "This file is Dolby Vision with no ordinary picture beneath it, so its colours look wrong here.";
        }
    }

    private IEnumerable<Chapter> ChaptersOfParts()
    {
        double start = 0;
        foreach (var part in playback.Parts)
        {
            foreach (var chapter in part.Chapters)
            {
                yield return chapter with { Start = start + chapter.Start };
            }

            start += part.Duration;
        }
    }
}

internal sealed record ApiChoice(string Id, string Label);

internal sealed record ApiAudioChoice(string Id, string Label, string? Language);

internal sealed record ApiRange(double Start, double End);
