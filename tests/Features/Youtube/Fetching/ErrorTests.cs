using CsCheck;
using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Platform.Http;

namespace Lada.Tests.Features.Youtube.Fetching;

/// <summary>What Lada makes of yt-dlp's messages.</summary>
[Fast]
public class ErrorTests
{
    private const string NoFormat = "Requested format is not available. Use --list-formats for a list of available formats";

    [Theory]
    [InlineData("[youtube] a: Private video. Sign in if you've been granted access to this video", "Gone")]
    [InlineData("[youtube] a: Video unavailable. This video is no longer available because the YouTube account associated with this video has been terminated.", "Gone")]
    [InlineData("[youtube:tab] @a: Unable to download webpage: HTTP Error 404: Not Found (caused by <HTTPError 404: 'Not Found'>)", "Gone")]
    [InlineData("[youtube] a: Video unavailable. The uploader has not made this video available in your country", "Permanent")]
    [InlineData("[youtube] a: Join this channel to get access to members-only content like this video", "Permanent")]
    [InlineData("[youtube] a: Sign in to confirm your age. This video may be inappropriate for some users.", "Permanent")]
    [InlineData("[youtube] a: Requested format is not available. Use --list-formats for a list of available formats", "Permanent")]
    [InlineData("Unsupported URL: https://site.example/429/private/connection", "Permanent")]
    [InlineData("[youtube] a: Sign in to confirm you’re not a bot. Use --cookies-from-browser or --cookies", "RateLimited")]
    [InlineData("[youtube] a: Video unavailable. This content isn't available, try again later.", "RateLimited")]
    [InlineData("unable to download video data: HTTP Error 429: Too Many Requests", "RateLimited")]
    [InlineData("[download] Got error: HTTP Error 503: Service Unavailable. Giving up after 2 retries", "Transient")]
    [InlineData("[download] Got error: Downloaded 100 bytes, expected 200 bytes. Giving up after 2 retries", "Transient")]
    [InlineData("\n[download] Got error: 100 bytes read, 100 more expected", "Transient")]
    [InlineData("[youtube] a: Unable to download API page: The read operation timed out", "Transient")]
    [InlineData("[youtube] a: This live event will begin in 3 hours.", "NotYet")]
    [InlineData("[youtube] a: Premieres in 2 days", "NotYet")]
    [InlineData("unable to write data: [Errno 28] No space left on device", "NoSpace")]
    [InlineData("unable to download video data: HTTP Error 403: Forbidden", "Unexplained")]
    [InlineData("[youtube] private0000: Unable to extract uploader id; please report this issue on https://example.org", "Unexplained")]
    public void An_error_says_whether_to_try_again(string error, string kind) =>
        Assert.Equal(
            kind,
            $"{YtDlpErrors.Explain(["WARNING: a connection timed out", .. $"ERROR: {error}".Split('\n')], null, 1).Kind}");

    [Theory]
    [InlineData("Private video. Sign in if you've been granted access to this video. Use --cookies-from-browser or --cookies")]
    [InlineData("Video unavailable. This video is private")]
    [InlineData("Video unavailable. This video has been removed by the uploader")]
    [InlineData("This video has been removed for violating YouTube's Terms of Service")]
    [InlineData("Video unavailable. This video is no longer available due to a copyright claim by Someone")]
    [InlineData("This video is no longer available because the YouTube account associated with this video has been terminated.")]
    [InlineData("This video is no longer available because the uploader has closed their YouTube account.")]
    [InlineData("Unable to download webpage: HTTP Error 410: Gone")]
    public void An_explicit_message_means_that_the_video_is_gone(string error)
    {
        Assert.True(YtDlpErrors.SaysRemoved(Explain(error)));
        Assert.Null(Explain(error).Advice);
    }

    [Theory]
    [InlineData("The following content is not available on this app. Watch on the latest version of YouTube.")]
    [InlineData("Video unavailable. This content isn’t available.")]
    [InlineData("This content isn't available.")]
    [InlineData("Video unavailable. Playback on other websites has been disabled by the video owner")]
    [InlineData("unable to download video data: HTTP Error 403: Forbidden")]
    [InlineData("Video unavailable")]
    [InlineData("This video is not available")]
    public void A_refused_client_is_not_a_removed_video(string error)
    {
        var failure = Explain(error);
        Assert.Equal(FailureKind.Unexplained, failure.Kind);
        Assert.Matches("refusing this client.*lada update yt-dlp.*cookies.*LADA_FETCH_PROXY", failure.Advice);
        Assert.True(YtDlpErrors.MayNeedUpdate(failure));
    }

    [Theory]
    [InlineData("Unable to download API page: HTTP Error 404: Not Found")]
    [InlineData("Unable to extract private data; please report this issue")]
    [InlineData("Something new went wrong at https://site.example/removed/private")]
    [InlineData("Video unavailable. It contains content from Someone, who has blocked it in your country on copyright grounds")]
    public void Other_errors_do_not_mark_a_video_as_removed(string error) => Assert.False(YtDlpErrors.SaysRemoved(Explain(error)));

    [Fact]
    public void A_missing_format_after_a_failed_challenge_is_the_fault_of_the_runtime()
    {
        var failure = Explain(NoFormat, warning: "[youtube] a: n challenge solving failed: Some formats may be missing.");
        Assert.Equal(FailureKind.Unexplained, failure.Kind);
        Assert.Contains("JavaScript", failure.Advice);
        Assert.False(YtDlpErrors.SaysNoSuchFormat(failure));
        Assert.True(YtDlpErrors.SaysNoSuchFormat(Explain(NoFormat)));
    }

    [Theory]
    [InlineData("Sign in to confirm you’re not a bot. Use --cookies-from-browser or --cookies for the authentication.")]
    [InlineData("This content isn't available, try again later. The current session has been rate-limited by YouTube for up to an hour.")]
    [InlineData("Unable to download API page: HTTP Error 429: Too Many Requests")]
    public void The_rate_limit_of_YouTube_holds_for_an_hour_at_first(string error) =>
        Assert.Equal((FailureKind.RateLimited, TimeSpan.FromHours(1)), (Explain(error).Kind, Explain(error).FirstHold));

    [Fact]
    public void The_429_of_another_site_holds_only_briefly() =>
        Assert.Null(YtDlpErrors.Explain(["ERROR: HTTP Error 429: Too Many Requests"], refusal: null, exitCode: 1).FirstHold);

    [Fact]
    public void Rotated_cookies_are_named_as_the_cause() => Assert.Contains(
        "private browser window",
        Explain("Sign in to confirm you’re not a bot", warning: "The provided YouTube account cookies are no longer valid.").Advice);

    [Theory]
    [InlineData("WARNING: [youtube:tab] Incomplete data received. Giving up after 3 retries", true)]
    [InlineData("WARNING: [youtube:tab] Incomplete data received", true)]
    [InlineData("WARNING: [youtube:tab] Incomplete data received. Retrying (1/3)...", false)]
    [InlineData("WARNING: [youtube:tab] YouTube said: INFO - 1 unavailable video is hidden", false)]
    public void A_list_is_cut_once_the_retries_for_incomplete_data_have_failed(string warning, bool isCut) =>
        Assert.Equal(isCut, YtDlpErrors.FindCut([warning]) is not null);

    [Fact]
    public void Any_output_gives_a_reason_and_noise_never_means_gone() => Properties.AwkwardText.List[0, 4].HoldsFor(lines =>
    {
        var failure = YtDlpErrors.Explain(lines, refusal: null, exitCode: 1);
        Assert.NotEmpty(failure.Message);
        Assert.NotEqual(FailureKind.Gone, failure.Kind);
    });

    private static FetchException Explain(string error, string warning = "") =>
        YtDlpErrors.Explain([$"WARNING: {warning}", $"ERROR: [youtube] aaaaaaaaaaa: {error}"], refusal: null, exitCode: 1, isYoutube: true);
}
