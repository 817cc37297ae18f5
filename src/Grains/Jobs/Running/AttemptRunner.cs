using System.Data.Common;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Jobs.Running;

/// <summary>Runs one attempt, stores its progress while it lasts, and then what came of it.</summary>
internal sealed class AttemptRunner(
    IEnumerable<IJobKind> kinds,
    AttemptStore store,
    DownloadOptions options,
    IGrainFactory grains,
    TimeProvider time,
    ILogger<AttemptRunner> log)
{
    private static readonly TimeSpan ReportPeriod = TimeSpan.FromMilliseconds(500);

    // Longer than joining the streams of a very large video takes on a slow disk.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromHours(2);

    /// <summary>If it is stopped, the row stays as it is, and so the next silo that is asked takes it up.</summary>
    public async Task RunAsync(Job download, Meter meter, CancellationToken cancel)
    {
        using var wanted = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        using var attempt = new Attempt(download, meter, options, wanted.Token);
        var work = Task.Run(() => WorkAsync(attempt), CancellationToken.None);
        await ReportUntilEndAsync(attempt, meter, work, wanted);

        Outcome outcome;
        try
        {
            outcome = await work;
        }
        catch (Exception failure)
        {
            if (!wanted.IsCancellationRequested)
            {
                await FailAsync(attempt, attempt.Fault ?? Explain(failure, attempt));
            }

            return;
        }

        if (await store.FinishAsync(attempt, outcome))
        {
            attempt.Folder?.TryDelete();
        }
    }

    private async Task<Outcome> WorkAsync(Attempt attempt)
    {
        var download = attempt.Job;
        var settings = attempt.Settings = download.Source is { } source ? (await grains.Get<ISourceGrain>(source).GetAsync())?.Settings
            : download.SingleOrder is { } single ? Sql.FromJson<SourceSettings>(single)
            : null;
        attempt.FetchContext = new FetchContext(WebAddresses.Parse(settings?.Given ?? settings?.Url))
        {
            CookieHeader = settings?.Rule(Rule.CookieHeader),
            UserAgent = settings?.Rule(Rule.UserAgent),
        };
        try
        {
            attempt.FetchContext = attempt.FetchContext with { Cookies = settings?.Rule(Rule.Cookies) is { } path ? CookieFile.Read(path) : null };
        }
        catch (FormatException fault)
        {
            throw new FetchException(FailureKind.Permanent, fault.Message);
        }

        return await kinds.Single(kind => kind.Name == download.Kind).RunAsync(attempt);
    }

    private async Task ReportUntilEndAsync(Attempt attempt, Meter meter, Task work, CancellationTokenSource wanted)
    {
        var (signs, lastSignAt) = ((meter.Bytes, attempt.LinesLogged), time.GetTimestamp());
        while (await Task.WhenAny(work, Task.Delay(ReportPeriod, time)) != work)
        {
            if (signs != (meter.Bytes, attempt.LinesLogged))
            {
                (signs, lastSignAt) = ((meter.Bytes, attempt.LinesLogged), time.GetTimestamp());
            }
            else if (time.GetElapsedTime(lastSignAt) > LongestSilence)
            {
                attempt.Abort(
                    new FetchException(FailureKind.Transient, $"Nothing has happened for {Formats.Length(LongestSilence.TotalSeconds)}."));
            }

            try
            {
                if (!await store.ReportAsync(attempt, meter.SampleSpeed()))
                {
                    await wanted.CancelAsync();
                }
            }
            catch (DbException)
            {
                // The bytes can flow while the database restarts.
            }
        }
    }

    private async Task FailAsync(Attempt attempt, FetchException failure)
    {
        var error = Prose.Line(attempt.FetchContext.Hide(failure.Message)) ?? "It failed.";
        attempt.Log(error);
        if (await store.FailAsync(attempt, failure, error) is { IsWorthReporting: true })
        {
            log.LogWarning("{Title} (task {Id}): {Reason}", attempt.Title, attempt.Job.Id, error);
        }

        // With nothing in it to resume.
        if (attempt.Progress.Done == 0)
        {
            attempt.Folder?.TryDelete();
        }
    }

    private static FetchException Explain(Exception failure, Attempt attempt)
    {
        var kind = failure switch
        {
            FetchException known => known.Kind,

            // It waits by itself, so that the other downloads from its host go on.
            UnmountedException { IsOneFolder: true } => FailureKind.Transient,
            UnmountedException => FailureKind.NoDisk,
            IOException { HResult: Libc.NoSpace or Libc.OverQuota } => FailureKind.NoSpace,
            UnauthorizedAccessException or IOException { HResult: Libc.ReadOnlyDisk } or ProgramUnavailableException => FailureKind.Permanent,
            _ when Outages.IsPassing(failure) => FailureKind.Transient,
            _ => FailureKind.Unexplained,
        };
        if (kind == FailureKind.Unexplained && failure is not (FetchException or IOException))
        {
            Array.ForEach(failure.ToString().Split('\n'), attempt.Log);
        }

        return failure as FetchException ?? new FetchException(kind, failure.Message);
    }
}
