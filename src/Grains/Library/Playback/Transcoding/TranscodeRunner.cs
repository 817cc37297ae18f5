using CliWrap;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback.Planning;
using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>Runs ffmpeg for a run: on the graphics card if that is wanted and works, and otherwise on the processor.</summary>
internal sealed class TranscodeRunner(
    MediaSources sources, StreamCache cache, StreamingOptions options, TimeProvider time, ILogger<TranscodeRunner> log)
{
    // The shell reports a program that a signal has ended with a code above this.
    private const int HighestOwnExitCode = 128;

    private static readonly TimeSpan PauseOfVaapi = TimeSpan.FromMinutes(10);

    private long? vaapiFailedAt;

    private bool IsVaapiPaused => vaapiFailedAt is { } failedAt && time.GetElapsedTime(failedAt) < PauseOfVaapi;

    /// <summary>Never throws: the run is told how it has ended.</summary>
    public async Task RunAsync(StreamJob job, SegmentMap map, TranscodeRun run)
    {
        using var stop = new CancellationTokenSource();
        var running = RunWithFallbackAsync(job, map, run, stop.Token);
        if (await Task.WhenAny(running, run.Stopped) != running)
        {
            await stop.CancelAsync();
        }

        try
        {
            await running;
            run.End(null);
        }
        catch (Exception failure)
        {
            run.End(run.Stopped.IsCompleted ? null : Explain(job, failure));
        }
    }

    // Of a damaged film ffmpeg complains without end, so only its first and last lines are kept.
    private static PipeTarget KeepingFirstAndLast(List<string> lines) => PipeTarget.ToDelegate(line =>
    {
        if (lines.Count == 2)
        {
            lines.RemoveAt(1);
        }

        lines.Add(Prose.Line(line, 200) ?? "");
    });

    private static Exception FailureOf(int exitCode, string said)
    {
        if (TetheredProgram.IsAbsent(exitCode))
        {
            return new ProgramUnavailableException("ffmpeg is not installed; `lada doctor` says how to get it");
        }

        return exitCode > HighestOwnExitCode && said.Length == 0
            ? new ProgramUnavailableException("ffmpeg was ended from outside, perhaps for lack of memory")
            : new ProgramFailedException(said);
    }

    private SegmentOutcome Explain(StreamJob job, Exception failure)
    {
        var outcome = failure switch
        {
            UnplayableException => new SegmentOutcome(SegmentState.Unplayable, failure.Message),
            ProgramFailedException => new(SegmentState.Unplayable, $"The file cannot be converted. ffmpeg says: {failure.Message}"),
            FileAbsentException or DiskNotAnsweringException => new(SegmentState.Unavailable, failure.Message),
            _ => new(SegmentState.Unavailable, $"The stream cannot be made now: {failure.Message.TrimEnd('.')}."),
        };
        var level = outcome.State == SegmentState.Unplayable ? LogLevel.Information : LogLevel.Warning;
        log.Log(level, "Streaming {Path} failed: {Reason}", job.Source.Input.Path, outcome.Reason);
        return outcome;
    }

    private async Task RunWithFallbackAsync(StreamJob job, SegmentMap map, TranscodeRun run, CancellationToken cancel)
    {
        var files = await sources.FindFilesAsync([.. job.Source.Input.Paths(), .. job.BurntSubtitle?.Files ?? []]);
        var first = files.Values.First();
        if (options.VaapiDevice is null || !job.EncodesPicture() || IsVaapiPaused)
        {
            await WatchedAsync(vaapiDevice: null);
            return;
        }

        try
        {
            await WatchedAsync(options.VaapiDevice);
        }
        catch (Exception failure) when (failure is ProgramFailedException or ProgramUnavailableException)
        {
            vaapiFailedAt = time.GetTimestamp();
            log.LogWarning(
                "VAAPI on {Device} failed, so the processor encodes for the next ten minutes: {Reason}",
                options.VaapiDevice, failure.Message);
            await WatchedAsync(vaapiDevice: null);
        }

        Task WatchedAsync(string? vaapiDevice) =>
            first.Disk.WatchAsync(stop => RunFfmpegAsync(job, map, run, files, vaapiDevice, stop), first.RealPath, cancel);
    }

    private async Task RunFfmpegAsync(
        StreamJob job, SegmentMap map, TranscodeRun run, Dictionary<string, ArchiveEntry> files, string? vaapiDevice,
        CancellationToken cancel)
    {
        using var opened = new FfmpegInput();
        using var cutter = new SegmentCutter(job, map, cache, run);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var command = new TranscodeCommand(job, map, run.Next, vaapiDevice);
        var arguments = command.Arguments(InputArguments.Of(job.Source.Input, opened, Open), Open);
        var errors = new List<string>();
        var cutting = Task.CompletedTask;
        var ffmpeg = TetheredProgram.Wrap("ffmpeg", arguments)
            .WithStandardOutputPipe(PipeTarget.Create(CutAsync))
            .WithStandardErrorPipe(KeepingFirstAndLast(errors))
            .ExecuteAsync(stop.Token)
            .Task;
        await ((Task)ffmpeg).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // If cutting has failed, that is why ffmpeg was ended.
        await cutting;
        var result = await ffmpeg;
        if (!result.IsSuccess)
        {
            throw FailureOf(result.ExitCode, opened.WithoutNames(string.Join(' ', errors.Where(line => line != "Killed"))));
        }

        cutter.Finish();

        string Open(string path) => opened.Open(files[path].RealPath);

        async Task CutAsync(Stream output, CancellationToken token)
        {
            cutting = cutter.CutAsync(output, token);
            await cutting.WaitAsync(token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!cutting.IsCompletedSuccessfully)
            {
                await stop.CancelAsync();
            }
        }
    }
}
