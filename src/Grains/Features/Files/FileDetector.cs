using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Detecting;

namespace Lada.Grains.Features.Files;

/// <summary>Whatever is neither a page nor something to play can be kept as a file. Text may still be a feed.</summary>
internal sealed class FileDetector : IKindDetector
{
    public Task<Detection?> DetectByAnswerAsync(SampledAnswer answer, Attempt attempt)
    {
        var isFile = answer is { IsSuccess: true, IsMedia: false, IsPage: false };
        var certainty = answer.Text is null ? Certainty.Likely : Certainty.Possible;
        return Task.FromResult(isFile ? new Detection(FileDownload.Kind, certainty) : null);
    }
}
