using Lada.Grains.Features.Apod.Reading;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Detecting;

namespace Lada.Grains.Features.Apod.Fetching;

/// <summary>Recognises NASA's addresses of APOD, and the page of a mirror.</summary>
internal sealed class ApodDetector : IKindDetector
{
    public string? DetectByAddress(string typed, Uri? url)
    {
        var isShortName = typed.ToLowerInvariant() is "nasa" or ApodSource.Kind;
        var isOnOldSite = url is not null && PageLinks.IsOwn(url);
        var isOnNewSite = $"{url?.GetLeftPart(UriPartial.Path)}/".StartsWith(ApodSite.NewSite, StringComparison.Ordinal);
        return isShortName || isOnOldSite || isOnNewSite ? ApodSource.Kind : null;
    }

    public Task<Detection?> DetectByAnswerAsync(SampledAnswer answer, Attempt attempt)
    {
        string[] titles = ["<title>APOD:", "<title> APOD:", "<title>Astronomy Picture of the Day"];
        var isMirror = titles.Any(title => answer.Text?.Contains(title, StringComparison.OrdinalIgnoreCase) == true);
        return Task.FromResult(isMirror ? new Detection(ApodSource.Kind, Certainty.Certain) : null);
    }
}
