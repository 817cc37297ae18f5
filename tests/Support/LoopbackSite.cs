using System.Collections.Concurrent;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace Lada.Tests.Support;

/// <summary>A request as the site saw it.</summary>
internal sealed record Hit(string Target, Dictionary<string, string> Headers, DateTimeOffset At, string From)
{
    public string? this[string header] => Headers.GetValueOrDefault(header);
}

/// <summary>The remote site of a test: a web server on loopback that can be told to misbehave.</summary>
internal class LoopbackSite : IAsyncDisposable
{
    private readonly WebApplication app;
    private readonly ConcurrentDictionary<string, RequestDelegate> routes = [];
    private readonly ConcurrentDictionary<string, ConcurrentQueue<RequestDelegate>> once = [];
    private readonly ConcurrentQueue<Hit> hits = [];

    // The system would give a port out twice, and a shared Lada remembers the sources and pauses of an address.
    public LoopbackSite(int? port = null, string address = "127.0.0.1")
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls($"http://{address}:{port ?? FreePorts.Next()}");
        app = builder.Build();
        app.UseWebSockets();
        app.Run(AnswerAsync);
        app.StartAsync().GetAwaiter().GetResult();
        Address = app.Urls.Single();
    }

    public string Address { get; }

    public string Host => new Uri(Address).Authority;

    /// <summary>Bytes that differ all through, the same for one seed.</summary>
    public static byte[] Noise(int length, int seed = 1)
    {
        var bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    public static string TagOf(byte[] content) => $"\"{Convert.ToHexString(SHA256.HashData(content)[..8])}\"";

    /// <summary>With ranges and If-Range.</summary>
    public static RequestDelegate File(byte[] content, bool hasValidator = true, string type = "application/octet-stream") => http =>
        Results.Bytes(content, type, enableRangeProcessing: true, entityTag: hasValidator ? new EntityTagHeaderValue(TagOf(content)) : null)
            .ExecuteAsync(http);

    public static RequestDelegate Status(int status, params (string Name, string Value)[] headers) => http =>
    {
        http.Response.StatusCode = status;
        Array.ForEach(headers, header => http.Response.Headers[header.Name] = header.Value);
        return Task.CompletedTask;
    };

    /// <summary>Sends the first half and then nothing, until the cue; then it cuts the connection.</summary>
    public static RequestDelegate Half(byte[] content, Task? cue = null, bool hasValidator = true) => async http =>
    {
        http.Response.ContentLength = content.Length;
        http.Response.Headers.ETag = hasValidator ? TagOf(content) : null;
        await http.Response.Body.WriteAsync(content.AsMemory(0, content.Length / 2));
        await Task.WhenAny(cue ?? Task.Delay(Timeout.Infinite), Task.Delay(Timeout.Infinite, http.RequestAborted));
        http.Abort();
    };

    /// <param name="path">With or without its query.</param>
    public string Serve(string path, RequestDelegate answer)
    {
        routes[path] = answer;
        return Address + path;
    }

    public string Serve(string path, byte[] content) => Serve(path, File(content));

    /// <summary>These answer the next requests, one each.</summary>
    public void First(string path, params RequestDelegate[] answers) => once[path] = new ConcurrentQueue<RequestDelegate>(answers);

    public List<Hit> Hits(string prefix = "/") => [.. hits.Where(hit => hit.Target.StartsWith(prefix, StringComparison.Ordinal))];

    public void ForgetHits() => hits.Clear();

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync(new CancellationToken(canceled: true));
        await app.DisposeAsync();
    }

    protected virtual Task OtherwiseAsync(HttpContext http) => Status(404)(http);

    private Task AnswerAsync(HttpContext http)
    {
        var (path, target) = (http.Request.Path.Value!, http.Request.Path.Value + http.Request.QueryString);
        var headers = http.Request.Headers.ToDictionary(header => header.Key, header => $"{header.Value}");
        hits.Enqueue(new Hit(target, headers, DateTimeOffset.UtcNow, $"{http.Connection.RemoteIpAddress}"));
        var answer = once.TryGetValue(path, out var next) && next.TryDequeue(out var special) ? special
            : routes.GetValueOrDefault(target) ?? routes.GetValueOrDefault(path) ?? OtherwiseAsync;
        return answer(http);
    }
}
