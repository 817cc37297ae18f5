using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.SponsorBlock;

/// <summary>Asks SponsorBlock's API about a video. It is told only four digits of a hash, which many videos share.</summary>
internal sealed class SegmentDownload(SponsorOptions options, OutboundHttp http, SegmentStore store) : IJobKind
{
    private const string Kind = "segments";
    private const int LargestAnswer = 16 << 20;
    private const double LatestSecond = 1e7;

    // People submit segments for days after an upload. These are the waits between the rounds.
    private static readonly TimeSpan[] Waits = [TimeSpan.FromHours(6), TimeSpan.FromHours(18), TimeSpan.FromDays(2), TimeSpan.FromDays(4)];

    public string Name => Kind;

    /// <summary>Null if the API is turned off.</summary>
    public JobRequest? Request(string videoId, string title, bool repeats) =>
        Request(new Wanted(videoId, title, Round: repeats ? 0 : Waits.Length + 1));

    /// <summary>The answer lists every video with that hash prefix.</summary>
    /// <exception cref="JsonException">It is no answer of the API.</exception>
    public static List<Segment> Read(ReadOnlySpan<byte> answer, string videoId)
    {
        var videos = JsonElement.Parse(answer) is { ValueKind: JsonValueKind.Array } list ? list.Items() : throw new JsonException();
        return
        [
            .. from video in videos
            where video.Field("videoID").Text() == videoId
            from claim in video.Field("segments").Items()
            let times = claim.Field("segment").Items().Select(time => time.Number(LatestSecond)).ToList()
            let votes = claim.Field("votes") is { ValueKind: JsonValueKind.Number } number ? Math.Clamp(number.GetDouble(), -1e6, 1e6) : 0
            where times is [{ } start, { } end] && end > start && votes >= -1 && claim.Field("actionType").Text() is "skip" or null
            select new Segment(
                times[0]!.Value,
                times[1]!.Value,
                claim.Field("videoDuration").Number(LatestSecond) ?? 0,
                (float)votes,
                claim.Field("locked").Number() > 0,
                videoId,
                claim.Field("category").Line() ?? "sponsor"),
        ];
    }

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var wanted = attempt.Arguments<Wanted>();
        if (await FetchAsync(attempt, wanted.VideoId) is not { } segments)
        {
            return new Outcome(OutcomeKind.Nothing, "SponsorBlock's API is turned off");
        }

        return new Outcome(OutcomeKind.Fetched, Prose.Count(segments.Count, "segment"))
        {
            Next = wanted.Round < Waits.Length
                ? [Request(wanted with { Round = wanted.Round + 1 })! with { Delay = Waits[wanted.Round], Priority = Priority.Maintenance }]
                : [],
        };
    }

    /// <summary>Asks, and stores the answer. Null if the API is turned off.</summary>
    public async Task<List<Segment>?> FetchAsync(Attempt attempt, string videoId)
    {
        var segments = options.Api is { } api ? await AskAsync(attempt, api, videoId) : null;
        await (segments is null ? Task.CompletedTask : store.KeepFetchedAsync(videoId, segments));
        return segments;
    }

    private JobRequest? Request(Wanted wanted) =>
        options.Api is { } api
            ? JobRequest.For(
                Kind,
                $"{wanted.VideoId} {wanted.Round}",
                $"{wanted.Title} (SponsorBlock)",
                api,
                wanted,
                JobCategory.Extra,
                Priority.FollowUp)
            : null;

    // All categories, so that a change of the setting needs no new request.
    private async Task<List<Segment>> AskAsync(Attempt attempt, Uri api, string videoId)
    {
        var prefix = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(videoId)))[..4];
        var categories = Uri.EscapeDataString(JsonSerializer.Serialize(SponsorOptions.Known));
        var url = new Uri($"{api.AbsoluteUri.TrimEnd('/')}/api/skipSegments/{prefix}?categories={categories}");
        try
        {
            return Read(await http.ReadAsync(url, new FetchContext(api), LargestAnswer, attempt.MeterAsync, attempt.Cancel), videoId);
        }
        catch (FetchException failure) when (failure.Kind == FailureKind.Gone)
        {
            return [];
        }
        catch (JsonException)
        {
            throw new FetchException(FailureKind.Unexplained, $"What {api.Authority} has sent is no answer of SponsorBlock's API.");
        }
    }

    private sealed record Wanted(string VideoId, string Title, int Round);
}
