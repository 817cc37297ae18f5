using System.Net.Http.Headers;
using System.Text.Json;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Tmdb;

/// <summary>Makes one attempt's requests to version 3 of TMDB's API, and to its server of pictures.</summary>
internal sealed class TmdbClient(TmdbOptions options, OutboundHttp http, Attempt attempt)
{
    public const string PosterSize = "w500";
    public const string BackdropSize = "w1280";

    private const int LargestAnswer = 16 << 20;

    private readonly FetchContext context = new(options.Api);
    private string? pictureServer;

    // A read access token is a JWT, whose three parts have dots between them.
    private bool HasToken => options.Key!.Contains('.', StringComparison.Ordinal);

    /// <param name="path">Such as "movie/11".</param>
    /// <returns>Null if TMDB has no such thing.</returns>
    public async Task<JsonElement?> GetAsync(string path, params (string Name, string? Value)[] parameters)
    {
        try
        {
            using var answer = await http.SendAsync(AddressOf(path, parameters), context, Authorize, attempt.Cancel);
            var json = JsonElement.Parse(await http.ReadAsync(answer, LargestAnswer, attempt.MeterAsync, attempt.Cancel));
            return json.ValueKind == JsonValueKind.Object ? json : throw NoAnswer();
        }
        catch (FetchException failure) when (failure.Kind == FailureKind.Gone)
        {
            return null;
        }
        catch (FetchException failure) when (failure.Status == 401)
        {
            throw new FetchException(FailureKind.Permanent, "TMDB refuses the key in LADA_TMDB_KEY. Check it in your TMDB account.");
        }
        catch (JsonException)
        {
            throw NoAnswer();
        }
    }

    /// <summary>Any server answers 404, so this call shows that the address is really that of the API.</summary>
    public async Task ConnectAsync()
    {
        var configuration = await GetAsync("configuration");
        pictureServer = configuration?.Field("images").Field("secure_base_url").Line() ?? throw NoAnswer();
    }

    /// <param name="path">As an answer gives it, with a slash in front.</param>
    /// <returns>Null if it is gone, or is no picture.</returns>
    public async Task<byte[]?> GetPictureAsync(string size, string path)
    {
        var address = WebAddresses.Parse($"{pictureServer}{size}{path}") ?? throw NoAnswer();
        try
        {
            var content = await http.ReadAsync(address, context, LargestAnswer, attempt.MeterAsync, attempt.Cancel);
            return ContentSigns.PictureExtension(content) is null ? null : content;
        }
        catch (FetchException failure) when (failure.Kind == FailureKind.Gone)
        {
            return null;
        }
    }

    private Uri AddressOf(string path, (string Name, string? Value)[] parameters)
    {
        (string Name, string? Value)[] all = [.. parameters, ("language", options.Language), ("api_key", HasToken ? null : options.Key)];
        var pairs = all.Where(pair => pair.Value is not null).Select(pair => $"{pair.Name}={Uri.EscapeDataString(pair.Value!)}");
        return new Uri($"{options.Api.AbsoluteUri.TrimEnd('/')}/3/{path}?{string.Join('&', pairs)}");
    }

    private void Authorize(HttpRequestMessage request)
    {
        // A redirect may lead to another host.
        if (HasToken && context.IsHome(request.RequestUri!))
        {
            request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", options.Key);
        }
    }

    private FetchException NoAnswer() =>
        new(FailureKind.Unexplained, $"What {options.Api.Authority} has sent is no answer of TMDB's API.");
}
