using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Detecting;

namespace Lada.Grains.Features.Mirrors.Fetching;

/// <summary>Recognises a preset, a line of a mirrorlist, an rsync module, and a web server's index of a folder.</summary>
internal sealed class MirrorDetector : IKindDetector
{
    public string? DetectByAddress(string typed, Uri? url)
    {
        var preset = Preset.Named(typed) ?? Array.Find(Preset.All, known => known.Url.TrimEnd('/') == typed.TrimEnd('/'));
        if (preset is not null)
        {
            return preset.Kind;
        }

        if (typed.StartsWith("rsync://", StringComparison.OrdinalIgnoreCase))
        {
            return RsyncSource.Kind;
        }

        string[] signsOfMirrorlist = ["$repo", "$arch", "Server = "];
        return signsOfMirrorlist.Any(typed.Contains) ? IndexSource.Kind : null;
    }

    public Task<Detection?> DetectByAnswerAsync(SampledAnswer answer, Attempt attempt)
    {
        var isIndex = answer.Text?.Contains("<title>Index of ", StringComparison.OrdinalIgnoreCase) == true;
        return Task.FromResult(isIndex ? new Detection(IndexSource.Kind, Certainty.Likely) : null);
    }
}
