using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Library.Detecting;

/// <param name="Kind">Null if Lada cannot tell.</param>
/// <param name="Problem">Why it cannot.</param>
[GenerateSerializer, Immutable, Alias("detected-kind")]
internal sealed record DetectedKind(string? Kind, string? Title = null, string? Problem = null);

/// <summary>Works out what a pasted address is: from its form if that tells, and otherwise by asking its site.</summary>
internal sealed class KindDetection(IEnumerable<IKindDetector> detectors, SiloRoles roles, IGrainFactory grains)
{
    /// <summary>Null if the address alone does not tell.</summary>
    public string? DetectByAddress(string? typed)
    {
        var text = (typed ?? "").Trim().Trim('"', '\'', '<', '>');
        var url = WebAddresses.TryParseTyped(text);
        return detectors.Select(detector => detector.DetectByAddress(text, url)).FirstOrDefault(kind => kind is not null);
    }

    /// <exception cref="FormatException">It is no address.</exception>
    public async Task<DetectedKind> DetectAsync(string? typed)
    {
        if (DetectByAddress(typed) is { } kind)
        {
            return new DetectedKind(kind);
        }

        var url = WebAddresses.ParseTyped(typed);
        return roles.AnyHas(Role.Fetch)
            ? await grains.Get<IAddressProbeGrain>().ProbeAsync(url.AbsoluteUri)
            : new DetectedKind(Kind: null, Problem: "No silo with the fetch role is running to ask its site.");
    }
}
