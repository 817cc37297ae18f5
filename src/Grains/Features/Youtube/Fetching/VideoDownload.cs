using System.Text.Json;
using Lada.Grains.Features.Youtube.Comments;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.SponsorBlock;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>One video, into {library}/{channel}/{id}.mkv with its info.json, thumbnail and subtitles.</summary>
internal sealed class VideoDownload(
    YtDlpProgram program,
    YoutubeSource source,
    ArchivedVideos archived,
    TargetLibraries libraries,
    LibraryCopy copies,
    SegmentDownload segments,
    CommentBacklog commentBacklog,
    ArchiveWriter writer,
    MadeFiles madeFiles,
    MadeSidecars sidecars,
    MountGuard mounts,
    ArchiveFiles archive,
    WorkFolders folders,
    TimeProvider time) : IJobKind, ISingleKind
{
    public const string Kind = "video";

    private const int DeepestList = 2;

    public string Name => Kind;

    public string Label => "Video";

    public IReadOnlyList<Rule> Rules => VideoRules.OfAVideo;

    public IReadOnlyList<LibraryChoice> Libraries => libraries.List();

    public static JobRequest Request(
        RemoteVideo video, string? library, Priority priority, int depth, DateTimeOffset now)
    {
        var wanted = new Wanted(video.Url.AbsoluteUri, video.Item, depth, video.IsUnfinished);
        var target = TargetLibraries.TargetIn(library, video.Key);
        var request = JobRequest.For(
            Kind, target, video.Title ?? wanted.Url, video.Url, wanted, JobCategory.Transfer, priority);
        return video.IsUnfinished ? request with { Delay = WaitFor(video, now) } : request;
    }

    public Uri ReadAddress(string? typed) => YoutubeLink.Tidy(typed, prefersList: false);

    public JobRequest RequestFor(SourceSettings settings)
    {
        var video = new RemoteVideo(new Uri(settings.Url), Item: null, Id: null, Title: null);
        return Request(video, settings.Library, Priority.ByHand, depth: 0, time.GetUtcNow());
    }

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var (wanted, rules) = (attempt.Arguments<Wanted>(), new VideoRules(attempt.Settings));
        attempt.WatchRoomIn(await writer.OpenFolderAsync(libraries.RootOf(attempt.Settings?.Library)));
        attempt.WatchRoomIn(await writer.OpenFolderAsync(VideoFiles.WorkRoot));
        attempt.Step = "Asking about it";
        using var ytDlp = await program.OpenAsync(attempt);
        JsonElement json;
        try
        {
            json = await DescribeAsync(ytDlp, wanted, rules.Quality);
        }
        catch (FetchException failure)
            when (YtDlpErrors.SaysMembersOnly(failure) && rules.LacksMembership && attempt.Job.Source is not null)
        {
            // Its list did not say so. It is not left out for good, because such videos are often made public later.
            return new Outcome(OutcomeKind.Nothing, "Left out, as it is only for members and the source has no cookies");
        }

        if (Listing.IsList(json) || json.Field("_type").Text() is "url" or "url_transparent")
        {
            return await OpenListAsync(attempt, ytDlp, wanted, json);
        }

        var facts = VideoFiles.Read(json).ToVideo();
        var video = RemoteVideo.From(json, new Uri(wanted.Url)) with { Site = facts.Origin };
        attempt.Retitle(facts.Title);
        if (rules.Objection(video, isListed: false) is { } objection)
        {
            return new Outcome(OutcomeKind.LeftOut, $"Left out, as {objection}");
        }

        if (video.IsUnfinished)
        {
            throw new FetchException(FailureKind.NotYet, "The stream has not ended yet.") { RetryAfter = WaitFor(video, time.GetUtcNow()) };
        }

        return await KeepAsync(attempt, ytDlp, json, video, facts, rules);
    }

    private static TimeSpan WaitFor(RemoteVideo stream, DateTimeOffset now) =>
        Retries.StreamWait + TimeSpan.FromSeconds(Math.Clamp((stream.BeginsAt - now)?.TotalSeconds ?? 0, 0, TimeSpan.SecondsPerDay));

    // A page with one video in it is that video.
    private static async Task<JsonElement> DescribeAsync(YtDlp ytDlp, Wanted wanted, Quality quality)
    {
        try
        {
            var json = await ytDlp.DescribeAsync(new Uri(wanted.Url), wanted.Item, quality);
            return Listing.IsList(json) && json.Field("entries").Items().ToList() is [{ ValueKind: JsonValueKind.Object } only]
                ? only
                : json;
        }
        catch (FetchException failure) when (wanted.IsAnnounced && failure.Message.Contains("format", StringComparison.Ordinal))
        {
            throw new FetchException(FailureKind.NotYet, "The stream has not begun yet.");
        }
    }

    private async Task<Outcome> OpenListAsync(Attempt attempt, YtDlp ytDlp, Wanted wanted, JsonElement json)
    {
        if (wanted.Depth >= DeepestList || (attempt.Job.Source is null && Listing.IsList(json)))
        {
            throw new FetchException(FailureKind.Permanent, "This address is a list of videos, not one video. Add it as a source.");
        }

        var inner = Listing.IsList(json) ? wanted.Url : json.Field("url").Text();
        var url = WebAddresses.Parse(inner)
            ?? throw new FetchException(FailureKind.Permanent, "The page leads to no address that Lada can fetch.");
        var listing = await Listing.FetchAsync(ytDlp, url, newest: null);
        var (next, summary) = await source.ChooseAsync(listing.Videos, attempt, attempt.Job.Priority, wanted.Depth + 1);
        return new Outcome(OutcomeKind.Nothing, summary) { Next = next };
    }

    private async Task<Outcome> KeepAsync(
        Attempt attempt,
        YtDlp ytDlp,
        JsonElement json,
        RemoteVideo video,
        VideoFacts facts,
        VideoRules rules)
    {
        var library = attempt.Settings?.Library;
        var place = PlaceOf(libraries.RootOf(library), facts, json, video);
        libraries.RequireScanned(place.Folder);
        var originals = library is null ? [] : await FindOriginalsAsync(video, place);

        // A hard link can be made only on the disk of the library.
        var workRoot = originals.Count > 0 ? libraries.RootOf(library) : VideoFiles.WorkRoot;
        var folder = await folders.ClaimAsync(attempt, workRoot, $"{place.Folder}/{place.Stem}");
        var isOnDisk = VideoFiles.Beside(archive.Layout.FolderOf(place.Folder), place.Stem).Exists(MediaTypes.IsPlayable);
        var countsMissing = attempt.Job.Source is not null;
        var isKnown = isOnDisk
            || (await archived.AmongAsync([video], countsMissing, libraries.ChosenRootOf(library))).Count > 0;
        if (!isKnown && originals.Count > 0)
        {
            return await CopyAsync(attempt, originals, place, json)
                ? new Outcome(OutcomeKind.Fetched, $"Saved in {place.Folder}, from the archive's own copy")
                {
                    Next = await FollowUpsAsync(place, facts, json, rules, library),
                }
                : Outcome.NameTaken;
        }

        var next = new List<JobRequest>();
        if (!isKnown)
        {
            await mounts.RequireMountedAsync(place.Folder);
            var quality = rules.Quality with { IsAudioOnly = rules.Quality.IsAudioOnly || facts.AudioOnly };
            var subtitles = rules.SubtitlesOf(json);
            var made = await VideoFiles.FetchAsync(attempt, ytDlp, json, quality, subtitles);

            // The video comes last, so that whoever sees it finds the rest.
            var stem = Path.Join(await writer.OpenFolderAsync(place.Folder), place.Stem);
            await sidecars.PublishAsync(VideoFiles.InfoJsonOf(json), stem + VideoNames.InfoJsonEnding);
            if (await VideoFiles.PublishSidecarsAsync(sidecars, folder, stem) < subtitles.Count)
            {
                next.Add(RefreshDownload.Request(place, JobCategory.Extra) with { Delay = TimeSpan.FromHours(1) });
            }

            if (!await madeFiles.PublishAsync(attempt, made, place.Folder, stem + Path.GetExtension(made)))
            {
                attempt.ScanAfterwards(place.Folder);
                return Outcome.NameTaken;
            }
        }

        attempt.ScanAfterwards(place.Folder);

        // On disk and begun here: an attempt was cut off between its last steps.
        return isKnown && !(isOnDisk && VideoFiles.WereBegunIn(folder))
            ? new Outcome(OutcomeKind.Nothing, "It is already in the archive")
            {
                Next = await commentBacklog.RequestsForAsync([video], attempt.Settings),
            }
            : new Outcome(OutcomeKind.Fetched, $"Saved in {place.Folder}")
            {
                Next = [.. next, .. await FollowUpsAsync(place, facts, json, rules, library)],
            };
    }

    private async Task<List<OriginalFile>> FindOriginalsAsync(RemoteVideo video, VideoPlace place)
    {
        // The copy's info.json gives it the site's id, so an original that goes by another would be listed twice.
        var found = await archived.FindAsync([video]);
        return found.GetValueOrDefault(video) == place.Id ? await copies.FindAsync(place.Id) : [];
    }

    /// <returns>False if the video's name is taken.</returns>
    private async Task<bool> CopyAsync(
        Attempt attempt, List<OriginalFile> originals, VideoPlace place, JsonElement json)
    {
        attempt.Step = "Copying it from another library";
        await mounts.RequireMountedAsync(place.Folder);
        var staged = new List<string>();
        foreach (var original in originals)
        {
            staged.Add(await LibraryCopy.StageAsync(attempt, original));
        }

        var stem = Path.Join(await writer.OpenFolderAsync(place.Folder), place.Stem);
        await sidecars.PublishAsync(VideoFiles.InfoJsonOf(json), stem + VideoNames.InfoJsonEnding);
        attempt.ScanAfterwards(place.Folder);

        // The video comes last, so that whoever sees it finds the rest.
        foreach (var (made, original) in staged.Zip(originals).Skip(1).Reverse())
        {
            if (MediaTypes.IsPlayable(made))
            {
                await madeFiles.PublishAsync(attempt, made, place.Folder, stem + original.Ending);
            }
            else
            {
                await sidecars.PublishAsync(made, stem + original.Ending);
            }
        }

        return await madeFiles.PublishAsync(attempt, staged[0], place.Folder, stem + originals[0].Ending);
    }

    private static VideoPlace PlaceOf(string root, VideoFacts facts, JsonElement json, RemoteVideo video)
    {
        // With no extractor for a site, ids are words such as "video", and a channel's folder is what keeps sites apart.
        var isPlainPage = facts.Origin?.StartsWith("page:", StringComparison.Ordinal) == true;
        var isOnYoutube = !isPlainPage && (facts.Origin == "youtube" || YoutubeLink.IsVideoId(facts.Id));
        var stem = isPlainPage || (facts.Channel is null && !isOnYoutube) ? Ids.Distinguish(facts.Id, facts.Origin ?? "") : facts.Id;
        var url = WebAddresses.Parse(json.Field("webpage_url").Text()) ?? video.Url;
        return new VideoPlace(
            facts.Id,
            facts.Title,
            url.AbsoluteUri,
            $"{root}/{facts.Channel?.Id ?? VideoFolder.UnsortedId}",
            stem,
            isOnYoutube);
    }

    private async Task<List<JobRequest>> FollowUpsAsync(
        VideoPlace place, VideoFacts facts, JsonElement json, VideoRules rules, string? library)
    {
        var channelUrl = WebAddresses.Parse(json.Field("channel_url").Text());
        JobRequest?[] followUps =
        [
            place.IsOnYoutube ? PageDownload.Request(place) : null,
            place.IsOnYoutube ? segments.Request(place.Id, place.Title, repeats: true) : null,
            facts.Channel is { } channel && channelUrl is not null
                && !await archived.HasChannelInfoAsync(channel.Id, libraries.ChosenRootOf(library))
                ? ChannelDownload.Request(channel.Id, channel.Title, channelUrl, library)
                : null,
            rules.Quality.IsAudioOnly ? null : CopyDownload.RequestIfLarge(place, facts.Width, facts.Height, Priority.FollowUp),
            rules.MostComments > 0 ? CommentDownload.RequestByRule(place) : null,
        ];
        return [.. followUps.OfType<JobRequest>()];
    }

    /// <param name="Depth">How many lists that passed for videos have led here.</param>
    /// <param name="IsAnnounced">Its list said that it is a stream which has not ended.</param>
    private sealed record Wanted(string Url, int? Item, int Depth, bool IsAnnounced);
}
