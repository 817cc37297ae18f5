using Lada.Grains.Features.Series;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.UserState;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Roots;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Series;

/// <summary>The addresses that players fetch, and that store the progress.</summary>
internal static class SeriesPlaying
{
    // VLC reports subtitles that it cannot open as an error.
    private const string NoSubtitles = "1\n00:00:00,000 --> 00:00:00,001\n \n";

    public static void MapSeriesPlaying(this RouteGroupBuilder group)
    {
        group.MapMethods("/episode/{id}." + PlaylistFiles.Extension, Verbs.Read, ChainAsync);
        group.MapMethods("/series/{id}/subtitles/{name}", Verbs.Read, SubtitlesAsync);
    }

    /// <summary>Answers "next", "next_season" and "watch"; null if the request has none of them.</summary>
    public static async Task<IResult?> RedirectAsync(HttpRequest request, IGrainFactory grains)
    {
        var (profile, visit) = (Profiles.Current, request.Visit());
        var (noun, showing) = (request.Text("next"), request.Text("next_season")?.Split('.', 2), request.Text("watch")) switch
        {
            ({ } id, _, _) => ("series", await (await grains.FindSeriesAsync(id)).ShowNextAsync(profile, null, visit)),
            (_, [var id, var key], _) => ("season", await (await grains.FindSeriesAsync(id)).ShowNextAsync(profile, key, visit)),
            (_, not null, _) => throw Finding.NoSuch("season"),
            (_, _, { } id) => ("episode", await (await grains.SeriesOfAsync(id)).ShowAsync(profile, id, visit)),
            _ => ("", null),
        };
        return showing is null ? null
            : showing.View is { } view ? request.RedirectOnce(DataUrls.File(view.Episode.File.Path))
            : Explain(showing.Refusal, noun);
    }

    // The file, and then this same address of the following episode. A player fetches each once, when it gets there.
    private static async Task<IResult> ChainAsync(string id, string extension, HttpContext http, IGrainFactory grains)
    {
        var asked = PlayOptions.From(http.Request);
        var resumes = http.Request.Resumes();
        var visit = resumes && http.Request.Visit() == Visit.Play ? Visit.Resume : http.Request.Visit();
        var showing = await (await grains.SeriesOfAsync(id)).ShowAsync(Profiles.Current, id, visit);
        if (showing.View is not var (card, episode, following))
        {
            await ResumingPlaylists.NoteFinishedAsync(http);
            return Explain(showing.Refusal, "episode");
        }

        // The plain address plays to the end of its season.
        var next = following is not null && (resumes || following.SeasonKey == episode.SeasonKey)
            ? SeriesUrls.Play(card, following) with { Options = new PlayOptions(AudioLanguage: asked.AudioLanguage) }
            : null;
        return await ResumingPlaylists.AnswerAsync(http, extension, episode.File.Item, [EpisodeCards.FileOf(card, episode)], next);
    }

    private static async Task<IResult> SubtitlesAsync(string id, string name, HttpRequest request, IGrainFactory grains)
    {
        var playing = await (await grains.FindSeriesAsync(id)).GetEpisodeAsync(Profiles.Current, id: null);
        return playing?.Episode.File.Contents.Subtitles.Find(subtitle => SeriesUrls.PlayingSubtitles + subtitle.Kind() == name) is { } found
            ? request.RedirectOnce(DataUrls.File(found.Path))
            : Results.Text(NoSubtitles, ContentTypes.Of(".srt"));
    }

    private static Page Explain(Refusal refusal, string noun)
    {
        var notice = refusal switch
        {
            Refusal.Ended =>
                new Notice("tick", $"That was the end of the {noun}", "You have watched its last episode, so there is no next one."),
            Refusal.Unordered =>
                new Notice("shuffle", $"This {noun} has no next episode", "It is marked as unordered. Pick an episode on its page."),
            Refusal.FileAbsent =>
                new Notice("alert", "The episode's file is not there", "Is its disk mounted? Your progress has not changed."),
            _ => throw Finding.NoSuch(noun),
        };
        var content = (notice with { Action = (SeriesShelf.Series.Home, "All series") }).ToSlice();
        return new Page(notice.Heading, content) { Status = StatusCodes.Status404NotFound };
    }
}
