using System.CommandLine;
using System.Net;
using System.Net.Http.Headers;
using System.Net.Security;
using System.Text.Json;
using Lada.Grains.Platform.Text;
using Lada.Silo.Hosting;
using Lada.Silo.Settings;
using Lada.Web.Platform.Api;

namespace Lada.Silo.Commands;

/// <summary>The command line's way to the running server, which it finds through the data folder.</summary>
internal sealed class ServerClient : IDisposable
{
    private static readonly JsonSerializerOptions Json = JsonApi.Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    private readonly HttpClient http;

    public ServerClient(ParseResult given)
    {
        var sources = given.Sources();
        var settings = new LadaSettings(sources);
        var running = given.GetValue(CommonOptions.Urls) is null ? DataFolder.ReadAddress(settings.DataFolder) : null;

        // The token is sent only where this data folder's Lada said it listens, or where the caller says so.
        if (running is null && sources["URLS"] is null && settings.AdminToken is null)
        {
            throw new OperatorException(
                $"No Lada is running on the data folder {settings.DataFolder}; start `lada serve`, or name its folder with --data.");
        }

        // Its own certificate names the server's public name, and not the address that it listens on.
        var handler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false };
        handler.SslOptions.RemoteCertificateValidationCallback = (_, presented, _, errors) => errors == SslPolicyErrors.None
            || (settings.Network.WebCertificate is { } own
                && CertificateFiles.ReadAll(own.Certificate)[0].RawData.SequenceEqual(presented?.GetRawCertData() ?? []));
        http = new HttpClient(handler);
        http.BaseAddress = new Uri(running ?? ListenAddress.FromThisMachine(settings.Urls[0].Url));
        var token = settings.AdminToken
            ?? DataFolder.ReadToken(settings.DataFolder)
            ?? throw new OperatorException(
                $"There is no admin token in {settings.DataFolder}; give the server's --data, or set LADA_ADMIN_TOKEN.");
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", token);
    }

    /// <summary>A command that talks to the server.</summary>
    public static Command Command(string name, string description, Func<ServerClient, ParseResult, CancellationToken, Task> run)
    {
        var command = new Command(name, description) { CommonOptions.Data, CommonOptions.Urls };
        command.SetAction(async (given, cancel) =>
        {
            using var server = new ServerClient(given);
            await run(server, given, cancel);
        });
        return command;
    }

    public Task<T> GetAsync<T>(string path, CancellationToken cancel) => SendAsync<T>(HttpMethod.Get, path, null, cancel);

    public Task<T> PostAsync<T>(string path, CancellationToken cancel, object? content = null) =>
        SendAsync<T>(HttpMethod.Post, path, content, cancel);

    /// <summary>Every page of a list.</summary>
    public async Task<List<T>> ListAsync<T>(string path, CancellationToken cancel)
    {
        var items = new List<T>();
        while (await GetAsync<ApiList<T>>($"{path}?limit=1000&offset={items.Count}", cancel) is { Items.Count: > 0 } page)
        {
            items.AddRange(page.Items);
        }

        return items;
    }

    public void Dispose() => http.Dispose();

    public Task DownloadAsync(string path, Stream target, CancellationToken cancel)
    {
        http.Timeout = Timeout.InfiniteTimeSpan;
        return ExchangeAsync(HttpMethod.Get, path, null, async body =>
        {
            await body.CopyToAsync(target, cancel);
            return target;
        }, cancel);
    }

    public Task<T> SendAsync<T>(HttpMethod method, string path, object? content, CancellationToken cancel) =>
        ExchangeAsync(method, path, content, async body => (await body.ReadFromJsonAsync<T>(Json, cancel))!, cancel);

    private async Task<T> ExchangeAsync<T>(
        HttpMethod method, string path, object? content, Func<HttpContent, Task<T>> read, CancellationToken cancel)
    {
        try
        {
            using var request = new HttpRequestMessage(method, path) { Content = content is null ? null : JsonContent.Create(content) };
            using var answer = await http.SendAsync(request, cancel);
            return answer.StatusCode switch
            {
                HttpStatusCode.Unauthorized => throw new OperatorException(
                    $"Lada at {http.BaseAddress} refused the admin token; set LADA_ADMIN_TOKEN as it is set for the server."),
                HttpStatusCode.NoContent => default!,
                _ when answer.IsSuccessStatusCode => await read(answer.Content),
                _ => throw new OperatorException(
                    (await answer.Content.ReadFromJsonAsync<JsonElement>(cancel)).Field("detail").Line()
                    ?? $"Lada answered with status {(int)answer.StatusCode}."),
            };
        }
        catch (Exception failure)
            when (failure is HttpRequestException || (failure is TaskCanceledException && !cancel.IsCancellationRequested))
        {
            throw new OperatorException(
                $"Lada does not answer at {http.BaseAddress}; is `lada serve` running? ({failure.Message})");
        }
        catch (JsonException)
        {
            throw new OperatorException($"What answers at {http.BaseAddress} is not Lada, or a silo without the web role.");
        }
    }
}
