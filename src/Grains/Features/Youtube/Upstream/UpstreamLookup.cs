using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Youtube.Upstream;

/// <summary>Asks whether the site still has a video. Unlike a refresh, it fetches nothing else and writes no file.</summary>
internal sealed class UpstreamLookup(YtDlpProgram program, VideoInquiry inquiry) : IJobKind
{
    private const string Kind = "upstream";

    public string Name => Kind;

    public static JobRequest Request(VideoPlace video) => JobRequest.For(
        Kind, video.Id, $"{video.Title} (still on its site?)", video.Address(), video, JobCategory.Extra, Priority.Maintenance);

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        using var ytDlp = await program.OpenAsync(attempt);
        try
        {
            await inquiry.DescribeAsync(ytDlp, attempt.Arguments<VideoPlace>());
            return Outcome.Done("The site still has it");
        }
        catch (FetchException failure) when (YtDlpErrors.SaysRemoved(failure))
        {
            return Outcome.Done($"It is gone from the site, and stays here: {failure.Message}");
        }
        catch (FetchException failure) when (VideoInquiry.IsAnswer(failure))
        {
            // Nobody has asked for this question, and nobody can mend its answer, so it raises no alarm.
            return Outcome.Done($"It is not known whether the site still has it: {failure.Message}");
        }
    }
}
