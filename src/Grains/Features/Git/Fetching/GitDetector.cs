using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Detecting;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Git.Fetching;

/// <summary>Recognises a repository by its address, or by asking for its branches as git would.</summary>
internal sealed class GitDetector(OutboundHttp http) : IKindDetector
{
    public string? DetectByAddress(string typed, Uri? url) => GitAddress.LooksLikeOne(typed, url) ? GitSource.Kind : null;

    public async Task<Detection?> DetectByAnswerAsync(SampledAnswer answer, Attempt attempt)
    {
        if (!answer.MayBeFolder)
        {
            return null;
        }

        using var refs = await http.SendAsync(
            answer.Below("info/refs?service=git-upload-pack"), attempt.FetchContext, null, attempt.Cancel);
        var isRepository = refs.Content.Headers.ContentType?.MediaType == "application/x-git-upload-pack-advertisement";
        return isRepository ? new Detection(GitSource.Kind, Certainty.Certain) : null;
    }
}
