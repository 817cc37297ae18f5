using System.Text.Json;
using Lada.Grains.Platform.Http;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Maps.Search;

[GenerateSerializer, Immutable, Alias("forwarded-answer")]
internal sealed record ForwardedAnswer(int Status, string ContentType, byte[] Body);

[Alias("nominatim-forwarding")]
internal interface IForwardingGrain : IGrainWithStringKey
{
    /// <param name="request">Such as "search?q=Vaduz".</param>
    [Alias("ask")]
    Task<ForwardedAnswer> AskAsync(string request);
}

/// <summary>Asks the real Nominatim that the settings name.</summary>
[GrainType("nominatim-forwarding"), StatelessWorker, Reentrant]
internal sealed class ForwardingGrain(OutboundHttp http, MapOptions options) : Grain, IForwardingGrain
{
    private const int LargestAnswer = 32 << 20;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    public async Task<ForwardedAnswer> AskAsync(string request)
    {
        var home = options.Nominatim!;
        using var deadline = new CancellationTokenSource(Patience);
        try
        {
            var url = new Uri($"{home.GetLeftPart(UriPartial.Path).TrimEnd('/')}/{request}");
            using var answer = await http.SendAsync(url, new FetchContext(home), prepare: null, deadline.Token);
            await answer.Content.LoadIntoBufferAsync(LargestAnswer, deadline.Token);
            return new ForwardedAnswer(
                (int)answer.StatusCode, $"{answer.Content.Headers.ContentType}", await answer.Content.ReadAsByteArrayAsync());
        }
        catch (Exception failure) when (failure is FetchException or OperationCanceledException or HttpRequestException)
        {
            var cause = failure is OperationCanceledException ? $"It has taken over {Patience.TotalSeconds:0} seconds." : failure.Message;
            var error = new { code = 502, message = $"The Nominatim at {home.Authority} gives no answer. {cause}" };
            return new ForwardedAnswer(error.code, "application/json", JsonSerializer.SerializeToUtf8Bytes(new { error }));
        }
    }
}
