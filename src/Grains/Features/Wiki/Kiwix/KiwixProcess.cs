using System.Net;
using System.Net.Sockets;
using CliWrap;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Wiki.Kiwix;

/// <summary>One run of kiwix-serve, on a loopback port of its own. The only class that knows its flags.</summary>
internal sealed class KiwixProcess : IAsyncDisposable
{
    private const string PortIsTaken = "HTTP daemon";

    // It opens every file first, and a disk may have to spin up.
    private static readonly TimeSpan TimeToStart = TimeSpan.FromMinutes(2);

    // Left alone, it keeps one book in ten open, and a look-up across languages would open each of the others anew.
    private static readonly Dictionary<string, string?> Variables = new()
    {
        ["KIWIX_ARCHIVE_CACHE_SIZE"] = Environment.GetEnvironmentVariable("KIWIX_ARCHIVE_CACHE_SIZE") ?? "16",
    };

    private readonly CancellationTokenSource stop = new();
    private readonly TaskCompletionSource listening = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task<int> exit;
    private volatile string? lastWords;

    private KiwixProcess(string program, IEnumerable<ZimFile> files)
    {
        var port = FreePort();
        Address = new Uri($"http://127.0.0.1:{port}");
        string[] flags = ["--address=127.0.0.1", $"--port={port}", $"--urlRootLocation={KiwixClient.Root}", "--nodatealiases"];
        exit = RunAsync(program, [.. flags, .. files.Select(file => file.Place)]);
    }

    public Uri Address { get; }

    public bool HasEnded => exit.IsCompleted;

    public static async Task<ProgramStatus> StatusAsync(string program) =>
        await ProgramStatus.OfAsync(program, "--version", new Version(3, 3), "kiwix-tools") with { Name = "kiwix-serve" };

    /// <exception cref="ProgramFailedException">It has refused one of the files.</exception>
    /// <exception cref="ProgramUnavailableException">It does not start, whatever the files.</exception>
    public static async Task<KiwixProcess> StartAsync(string program, IReadOnlyList<ZimFile> files, CancellationToken cancel)
    {
        // Another program can take the free port before kiwix-serve does. Each try chooses a new one.
        var retries = new CallRetries(failure => failure.Message.Contains(PortIsTaken, StringComparison.Ordinal));
        KiwixProcess? started = null;
        await retries.RunAsync(async () => started = await StartOnceAsync(program, files, cancel), cancel);
        return started!;
    }

    private static async Task<KiwixProcess> StartOnceAsync(string program, IReadOnlyList<ZimFile> files, CancellationToken cancel)
    {
        var process = new KiwixProcess(program, files);
        var first = await Task.WhenAny(process.listening.Task, process.exit, Task.Delay(TimeToStart, cancel));
        if (first == process.listening.Task)
        {
            return process;
        }

        await process.DisposeAsync();
        cancel.ThrowIfCancellationRequested();
        var code = await process.exit;
        var words = process.lastWords;
        if (TetheredProgram.IsAbsent(code))
        {
            throw new ProgramUnavailableException($"{program} is not installed. Run `apt install kiwix-tools`.");
        }

        if (first != process.exit || words?.Contains(PortIsTaken, StringComparison.Ordinal) == true)
        {
            throw new ProgramUnavailableException($"{program} does not start: {words ?? "it hangs"}");
        }

        throw new ProgramFailedException(words ?? $"{program} ended with code {code}.");
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await exit;
        stop.Dispose();
    }

    // Given port 0, it does not say which one it got.
    private static int FreePort()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }

    private async Task<int> RunAsync(string program, string[] arguments)
    {
        try
        {
            var result = await TetheredProgram.Wrap(program, arguments, Variables)
                .WithStandardOutputPipe(PipeTarget.ToDelegate(line =>
                {
                    if (line.Contains("is running", StringComparison.Ordinal))
                    {
                        listening.TrySetResult();
                    }
                }))
                .WithStandardErrorPipe(PipeTarget.ToDelegate(line => lastWords = Prose.Line(line) ?? lastWords))
                .ExecuteAsync(stop.Token);
            return result.ExitCode;
        }
        catch (OperationCanceledException)
        {
            return -1;
        }
    }
}
