using System.Diagnostics;
using System.Net.WebSockets;
using System.Text.Json;

namespace Lada.Tests.Browser;

/// <summary>One tab of the machine's own Firefox, driven by WebDriver BiDi. Playwright drives only a Firefox of its own making.</summary>
public sealed class Firefox : IAsyncLifetime
{
    private readonly TempFolder profile = new();
    private readonly ClientWebSocket socket = new();
    private Daemon speakers = null!;
    private Process process = null!;
    private string tab = "";
    private int lastCommand;

    public async ValueTask InitializeAsync()
    {
        // Firefox decodes sound only for a device, so it gets one that plays into nothing.
        speakers = await new Daemon(port =>
        [
            "env", $"HOME={profile.Path}", $"XDG_RUNTIME_DIR={profile.Path}",
            "pulseaudio", "-n", "--exit-idle-time=-1", "--use-pid-file=no",
            "--load=module-null-sink", $"--load=module-native-protocol-tcp listen=127.0.0.1 port={port} auth-anonymous=1",
        ]).StartAsync();

        var program = Environment.GetEnvironmentVariable("FIREFOX") ?? "firefox-esr";
        var start = new ProcessStartInfo(program, ["--headless", "--no-remote", "--profile", profile.Path, "--remote-debugging-port", "0"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["HOME"] = profile.Path, ["PULSE_SERVER"] = $"tcp:127.0.0.1:{speakers.Port}" },
        };
        var address = new TaskCompletionSource<string>();
        process = Process.Start(start)!;
        process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data?.Split("WebDriver BiDi listening on ") is [_, var found])
            {
                address.TrySetResult(found);
            }
        };
        process.BeginErrorReadLine();
        process.BeginOutputReadLine();

        socket.Options.Proxy = null;
        await socket.ConnectAsync(new Uri($"{await address.Task.WaitAsync(Wait.Patience)}/session"), CancellationToken.None);
        await CallAsync("session.new", new { capabilities = new { } });
        tab = (await CallAsync("browsingContext.create", new { type = "tab" })).Text("context")!;
    }

    public Task GotoAsync(string url) => CallAsync("browsingContext.navigate", new { context = tab, url, wait = "complete" });

    public async Task SignInAsync(string address, string name)
    {
        await GotoAsync($"{address}/login");
        await EvaluateAsync(
            $$"""
            (() => {
              const fields = new FormData(document.querySelector("main form"));
              fields.set("username", "{{name}}");
              fields.set("password", "{{LadaClient.Password}}");
              return fetch("/login", { method: "POST", body: fields });
            })()
            """);
    }

    /// <summary>Runs it as if a click had asked for it, and waits for it if it is a promise.</summary>
    public async Task<JsonElement> EvaluateAsync(string script)
    {
        var expression = $"(async () => JSON.stringify((await ({script})) ?? null))()";
        var outcome = await CallAsync(
            "script.evaluate", new { expression, target = new { context = tab }, awaitPromise = true, userActivation = true });
        return outcome.Text("type") == "success"
            ? JsonElement.Parse(outcome.GetProperty("result").Text("value")!)
            : throw new InvalidOperationException(outcome.GetProperty("exceptionDetails").Text("text"));
    }

    public async ValueTask DisposeAsync()
    {
        socket.Dispose();
        process.Kill(entireProcessTree: true);
        await process.WaitForExitAsync();
        process.Dispose();
        await speakers.DisposeAsync();
        await profile.DisposeAsync();
    }

    // No event is subscribed to, so the next message is always the answer.
    private async Task<JsonElement> CallAsync(string method, object arguments)
    {
        using var deadline = new CancellationTokenSource(Wait.Patience);
        lastCommand++;
        var command = JsonSerializer.SerializeToUtf8Bytes(new { id = lastCommand, method, @params = arguments });
        await socket.SendAsync(command, WebSocketMessageType.Text, endOfMessage: true, deadline.Token);
        await using var message = WebSocketStream.CreateReadableMessageStream(socket);
        var answer = await JsonSerializer.DeserializeAsync<JsonElement>(message, cancellationToken: deadline.Token);
        return answer.Text("type") == "success" ? answer.GetProperty("result") : throw new InvalidOperationException($"{method}: {answer}");
    }
}
