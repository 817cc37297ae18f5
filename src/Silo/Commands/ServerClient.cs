using System.CommandLine;
using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using Lada.Grains.Text;
using Lada.Silo.Hosting;
using Lada.Silo.Settings;
using Lada.Web.Api;

namespace Lada.Silo.Commands;

/// <summary>The command line's way to the running server, which it finds through the data folder.</summary>
internal sealed class ServerClient : IDisposable
{
    private static readonly JsonSerializerOptions Json = JsonApi.Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false });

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

    public async Task<T> SendAsync<T>(HttpMethod method, string path, object? content, CancellationToken cancel)
    {
        try
        {
            using var request = new HttpRequestMessage(method, path) { Content = content is null ? null : JsonContent.Create(content) };
            using var answer = await http.SendAsync(request, cancel);
            if (answer.StatusCode == HttpStatusCode.Unauthorized)
            {
                throw new OperatorException(
                    $"Lada at {http.BaseAddress} refused the admin token; set LADA_ADMIN_TOKEN as it is set for the server.");
            }

            if (answer.StatusCode == HttpStatusCode.NoContent)
            {
                return default!;
            }

            var body = await answer.Content.ReadFromJsonAsync<JsonElement>(cancel);
            return answer.IsSuccessStatusCode
                ? body.Deserialize<T>(Json)!
                : throw new OperatorException(
                    body.Field("detail").Line() ?? $"Lada answered with status {(int)answer.StatusCode}.");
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
