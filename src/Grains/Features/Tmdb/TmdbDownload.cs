using Lada.Grains.Features.Movies;
using Lada.Grains.Features.Series;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Tmdb;

/// <summary>
/// Fills in from TMDB what no NFO file gives. It works in rounds, so that a large library holds up no other lookup. Each work is
/// stored when it is complete, and a round that fails loses nothing.
/// </summary>
internal sealed class TmdbDownload(
    TmdbOptions options,
    WantedWorks wanted,
    TmdbStore store,
    MovieShelf movies,
    OutboundHttp http,
    Sql sql,
    DatabaseAddress address,
    IGrainFactory grains) : IJobKind, IScanStep, IFactLookups
{
    private const string Kind = "tmdb";
    private const string Title = "Facts and pictures from TMDB";
    private const int WorksPerRound = 50;

    public string Name => Kind;

    public async Task QueueAsync()
    {
        if (options.Key is null || await wanted.ListAsync() is [])
        {
            return;
        }

        var rows = await sql.ListAsync<(string Id, TaskState State)>($"SELECT id, state FROM downloads WHERE kind = '{Kind}'");
        var states = rows.ToDictionary();
        var failed = Rounds().FindAll(round => states.TryGetValue(round.Id, out var state) && state == TaskState.Failed);
        foreach (var round in failed)
        {
            await grains.EnqueueAsync(round);
        }

        // A round that is running may already have seen that nothing is left, so another one is put behind it.
        if (failed is [] && !states.ContainsValue(TaskState.Queued))
        {
            await grains.EnqueueAsync(RoundBeside(rows.Find(row => row.State == TaskState.Running).Id));
        }
    }

    public async Task<StepOutcome> RunAsync(Action<double, string> report, CancellationToken cancel)
    {
        await QueueAsync();
        return new StepOutcome();
    }

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        if (options.Key is null)
        {
            throw new FetchException(FailureKind.Permanent, "This silo has no LADA_TMDB_KEY. Give every silo the same settings.");
        }

        // Two rounds at once would look the same works up.
        await using var turn = await DatabaseLock.TakeAsync(address, Kind, attempt.Cancel);
        var works = (await wanted.ListAsync()).Take(WorksPerRound).ToList();
        if (works is [])
        {
            return new Outcome(OutcomeKind.Nothing, "Everything has been looked up");
        }

        var client = new TmdbClient(options, http, attempt);
        await client.ConnectAsync();
        var unknown = new List<string>();
        foreach (var (place, work) in works.Index())
        {
            attempt.Report((double)place / works.Count, work.Query.Title);
            if (!await LookUpAsync(client, work))
            {
                unknown.Add(work.Query.Title);
            }
        }

        return new Outcome(OutcomeKind.Fetched, Summarize(works.Count, unknown))
        {
            Next = await wanted.ListAsync() is [] ? [] : [RoundBeside(attempt.Job.Id)],
        };
    }

    private static string Summarize(int count, List<string> unknown)
    {
        var summary = $"Looked up {Prose.Count(count, "title")}";
        return unknown is [] ? summary : $"{summary}. No sure match for {unknown.Count}: {Prose.Line(string.Join(", ", unknown), 300)}";
    }

    // Two downloads take turns, so the list of downloads does not grow with every round.
    private List<JobRequest> Rounds() => [Round("first"), Round("second")];

    private JobRequest RoundBeside(string? running) => Rounds().First(round => round.Id != running);

    private JobRequest Round(string name)
    {
        var request = JobRequest.For(Kind, name, Title, options.Api, name, JobCategory.Lookup, Priority.Maintenance);
        return request with { IsWorthAnotherTry = true };
    }

    /// <returns>False if TMDB has no sure match.</returns>
    private async Task<bool> LookUpAsync(TmdbClient client, WantedWork work)
    {
        var lookup = new WorkLookup(options, client, store, work);
        bool isFound;
        if (work.Series is { } series && await grains.Get<ISeriesGrain>(series).GetPageAsync(Profiles.Default) is { } view)
        {
            isFound = await lookup.FindSeriesAsync(view);
        }
        else if ((await movies.GetAsync()).ById.TryGetValue(work.Work, out var movie))
        {
            isFound = await lookup.FindMovieAsync(movie.Parts[0]);
        }
        else
        {
            // It has just left the library.
            return true;
        }

        await store.StoreAsync(work, lookup.Findings);
        return isFound;
    }
}
