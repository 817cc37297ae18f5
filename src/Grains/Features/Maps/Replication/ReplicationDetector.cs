using System.Text;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Detecting;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Maps.Replication;

/// <summary>Recognises a replication feed by its state.txt.</summary>
internal sealed class ReplicationDetector(OutboundHttp http) : IKindDetector
{
    public string? DetectByAddress(string typed, Uri? url) => url?.Segments[^1] == "state.txt" ? OsmSource.Kind : null;

    public async Task<Detection?> DetectByAnswerAsync(SampledAnswer answer, Attempt attempt)
    {
        if (!answer.MayBeFolder)
        {
            return null;
        }

        using var state = await http.SendAsync(answer.Below("state.txt"), attempt.FetchContext, prepare: null, attempt.Cancel);
        if (!state.IsSuccessStatusCode)
        {
            return null;
        }

        var text = Encoding.UTF8.GetString(await http.ReadAsync(state, largest: 1 << 20, attempt.MeterAsync, attempt.Cancel));
        return text.Contains("sequenceNumber=", StringComparison.Ordinal) ? new Detection(OsmSource.Kind, Certainty.Certain) : null;
    }
}
