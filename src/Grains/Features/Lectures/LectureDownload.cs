using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Lectures;

/// <summary>One recording, into its course's folder.</summary>
internal sealed class LectureDownload(EntryTransfer transfer) : IJobKind
{
    public const string Kind = "recording";

    public string Name => Kind;

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        try
        {
            return await transfer.RunAsync(attempt, holdsBack: false);
        }
        catch (FetchException failure) when (failure.WantsLogin || failure.IsWebPage)
        {
            throw Portal.LoginFault(attempt.FetchContext, failure.Message);
        }
    }

    public Task AfterScanAsync(Attempt attempt) => transfer.LinkAsync(attempt);
}
