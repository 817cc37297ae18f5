using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Detecting;

[Alias("address-probe")]
internal interface IAddressProbeGrain : IGrainWithStringKey
{
    [Alias("probe"), Repeatable]
    Task<DetectedKind> ProbeAsync(string url);
}

/// <summary>Asks a site what is at an address. Someone is waiting for the answer, so it does not go through the queue.</summary>
[GrainType("address-probe"), OnFetchSilo, Reentrant]
internal sealed class AddressProbeGrain(
    IEnumerable<IKindDetector> detectors,
    OutboundHttp http,
    DownloadOptions options,
    TimeProvider time) : Grain, IAddressProbeGrain
{
    private const int SampleSize = 1 << 19;

    // Less than a call to a grain may take.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(25);

    public Task<DetectedKind> ProbeAsync(string url) => Task.Run(() => ProbeAsync(new Uri(url)));

    private async Task<DetectedKind> ProbeAsync(Uri url)
    {
        using var deadline = new CancellationTokenSource(Patience, time);
        var lookup = new Job { Host = WebAddresses.HostOf(url), Category = JobCategory.Lookup };
        using var attempt = new Attempt(lookup, new Meter(time), options, deadline.Token)
        {
            Settings = new SourceSettings(url.AbsoluteUri, Directory: null, Rules: []),
            FetchContext = new FetchContext(url),
        };
        var found = new List<Detection>();
        var problems = new List<string>();
        try
        {
            await AskDetectorsAsync(await SampleAsync(url, attempt, problems), attempt, found, problems);
        }
        catch (FetchException failure)
        {
            problems.Add(failure.Message);
        }
        catch (OperationCanceledException)
        {
            problems.Add($"There was no answer within {Patience.TotalSeconds:0} seconds.");
        }

        if (found.MaxBy(detection => detection.Certainty) is { } best)
        {
            return new DetectedKind(best.Kind, Prose.Line(best.Title, 200));
        }

        return new DetectedKind(Kind: null, Problem: problems is [var first, ..] ? attempt.FetchContext.Hide(first) : null);
    }

    private async Task AskDetectorsAsync(SampledAnswer answer, Attempt attempt, List<Detection> found, List<string> problems)
    {
        foreach (var detector in detectors.OrderBy(detector => detector.IsSlow))
        {
            var enough = detector.IsSlow ? Certainty.Likely : Certainty.Certain;
            if (found.Exists(detection => detection.Certainty >= enough))
            {
                return;
            }

            try
            {
                if (await detector.DetectByAnswerAsync(answer, attempt) is { } detection)
                {
                    found.Add(detection);
                }
            }
            catch (FetchException failure)
            {
                problems.Add(failure.Message);
            }
        }
    }

    private async Task<SampledAnswer> SampleAsync(Uri url, Attempt attempt, List<string> problems)
    {
        using var answer = await http.SendAsync(url, attempt.FetchContext, prepare: null, attempt.Cancel);
        var mediaType = answer.Content.Headers.ContentType?.MediaType?.ToLowerInvariant() ?? "";
        if (!answer.IsSuccessStatusCode)
        {
            problems.Add($"{url.Authority} answered {(int)answer.StatusCode}.");
            return new SampledAnswer(url, IsSuccess: false, mediaType, Text: null);
        }

        // With no room left in the buffer, the copy reads nothing and ends.
        var sample = new byte[SampleSize];
        var length = 0;
        await http.CopyAsync(answer, isPacked: false, () => sample.AsMemory(length), CountAsync, attempt.Cancel);
        var isText = mediaType.StartsWith("text/", StringComparison.Ordinal)
            || mediaType.EndsWith("xml", StringComparison.Ordinal)
            || ContentSigns.IsText(sample.AsSpan(0, Math.Min(length, 512)));
        return new SampledAnswer(url, IsSuccess: true, mediaType, isText ? TextFiles.Decode(sample.AsSpan(0, length)) : null);

        ValueTask CountAsync(ReadOnlyMemory<byte> chunk)
        {
            length += chunk.Length;
            return ValueTask.CompletedTask;
        }
    }
}
