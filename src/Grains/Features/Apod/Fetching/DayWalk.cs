using System.Globalization;
using Lada.Grains.Features.Apod.Reading;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Apod.Fetching;

/// <summary>The arguments of a walk's next leg. Stored as JSON.</summary>
/// <param name="Sync">Within one sync, no day is asked for twice.</param>
internal sealed record Walk(string Sync, bool IsFull, int Leg);

/// <summary>
/// Visits the days since a date, and then those that they link to, breadth first. A day that is in the archive costs no request.
/// It stops after some new pages and queues itself again, so that their pictures need not wait for years of other days.
/// </summary>
internal sealed class DayWalk(OutboundHttp http, ArchiveFiles archive, ArchiveWriter writer, FolderScan scan, Sql sql, TimeProvider time)
    : IJobKind
{
    private const int PagesPerLeg = 100;
    private const int MostFailuresInARow = 5;

    // A day can be published late.
    private const int RecentDays = 7;

    public string Name => "apod-days";

    public Task<Outcome> RunAsync(Attempt attempt) => attempt.Settings is null
        ? Task.FromResult(new Outcome(OutcomeKind.Nothing, "The source has been removed"))
        : WalkAsync(attempt, attempt.Arguments<Walk>());

    public async Task<Outcome> WalkAsync(Attempt attempt, Walk walk)
    {
        var settings = attempt.Settings!;
        var folder = await writer.OpenFolderAsync(Days.Root);
        var today = Days.Today(time);
        attempt.WatchRoomIn(folder);
        await scan.RunAsync(Days.Root, attempt.Cancel);
        var (site, tally) = (new ApodSite(http, attempt), new Tally());
        var known = (await sql.ListAsync<string>($"SELECT needs FROM {ApodGrain.Pages}")).Select(Sql.FromJson<DayNeeds>)
            .ToDictionary(day => day.Date);
        var gaps = await ListGapsAsync(settings, walk, today);
        var since = Math.Max(
            Days.First.DayNumber, Days.Parse(settings.Rule(ApodSource.Since) ?? ApodSource.Since.Default)!.Value.DayNumber);
        var level = Enumerable.Range(since, Math.Max(0, today.DayNumber + 1 - since)).Reverse().Select(DateOnly.FromDayNumber).ToList();
        var (seen, visited) = (level.ToHashSet(), new List<DayNeeds>());
        var deepest = int.Parse(settings.Rule(ApodSource.Depth) ?? ApodSource.Depth.Default!, CultureInfo.InvariantCulture);
        for (var depth = 0; depth <= deepest; depth++)
        {
            var before = visited.Count;
            foreach (var day in level.Where(day => !gaps.Contains(day) || known.ContainsKey(day)).TakeWhile(_ => tally.New < PagesPerLeg))
            {
                if ((known.GetValueOrDefault(day) ?? await FetchAsync(attempt, site, folder, day, walk, tally)) is { } needs)
                {
                    visited.Add(needs);
                }
            }

            level = [.. visited[before..].SelectMany(day => day.Links).Where(day => day <= today && seen.Add(day))];
        }

        // Today's page may only be late.
        if (visited is [] && seen.Any(day => day < today))
        {
            await ForgetGapsAsync(settings, walk);
            throw new FetchException(FailureKind.Permanent, $"No day has been found at this address. {tally.Trouble}".TrimEnd());
        }

        if (tally.New == 0 && tally.Missing.Count + tally.Refused > 0 && known.Count > 0)
        {
            await RequireWorkingSiteAsync(site, [.. known.Keys], settings, walk);
        }

        if (tally.New > 0)
        {
            attempt.ScanAfterwards(Days.Root);
        }

        return Conclude(walk, site, visited, tally, today, new Uri(settings.Url));
    }

    private Outcome Conclude(Walk walk, ApodSite site, List<DayNeeds> visited, Tally tally, DateOnly today, Uri host)
    {
        List<JobRequest> next =
        [
            .. from day in visited
               from asset in day.Assets
               where archive.Locate(asset.Path) is null
               let url = WebAddresses.Resolve(asset.From, site.Classic)
               where url is not null
               let priority = day.Date.AddDays(RecentDays) >= today ? Priority.New : Priority.Backlog
               select AssetDownload.Request(day.Date, asset, url, priority) with { IsWorthAnotherTry = walk is { IsFull: true, Leg: 0 } },
        ];
        if (tally.New == PagesPerLeg && walk with { Leg = walk.Leg + 1 } is var more)
        {
            next.Add(JobRequest.For(Name, $"{walk.Sync} {more.Leg}", "More days of APOD", host, more, JobCategory.Lookup, Priority.Check));
        }

        var summary = Formats.Facts(
            tally.New == PagesPerLeg
                ? $"{PagesPerLeg} new days or more"
                : tally.New > 0 ? Prose.Count(tally.New, "new day") : "No new days",
            DescribeMissing(tally.Missing, today),
            tally.Refused > 0 ? $"{tally.Refused:N0} refused ({tally.Trouble})" : null);
        return new Outcome(tally.New > 0 && walk.Leg == 0 ? OutcomeKind.Fetched : OutcomeKind.Nothing, summary)
        {
            Next = next,
            ListsAllOfKind = Name,
        };
    }

    // Old days that never had a page are no news.
    private static string? DescribeMissing(List<DateOnly> missing, DateOnly today)
    {
        var recent = missing.Count(day => day < today && day.AddDays(RecentDays) >= today);
        return recent == 0 ? null : $"the site lacks {Prose.Count(recent, "day")} of the last week";
    }

    /// <summary>A site that lacks some days is told from one that has moved or broken by asking for days that are known to exist.</summary>
    private async Task RequireWorkingSiteAsync(ApodSite site, List<DateOnly> archived, SourceSettings settings, Walk walk)
    {
        // A mirror may lack one that came from elsewhere.
        const int MostTried = 3;
        var tried = archived.OrderDescending().Take(MostTried).ToList();
        string? reason = null;
        foreach (var day in tried)
        {
            try
            {
                await site.FetchAsync(day);
                return;
            }
            catch (Exception failure)
                when (failure is InvalidDataException
                    or FetchException { Kind: FailureKind.Gone or FailureKind.Permanent or FailureKind.Unexplained })
            {
                reason ??= failure.Message;
            }
        }

        await ForgetGapsAsync(settings, walk);
        throw new FetchException(
            FailureKind.Permanent,
            $"The site gives no day any more, not even {tried[0].Iso()}, which the archive has. Has it moved? {reason}");
    }

    // What a broken site has said about a day does not count, so the next sync asks again.
    private Task ForgetGapsAsync(SourceSettings settings, Walk walk) =>
        sql.ExecuteAsync("DELETE FROM apod_gaps WHERE site = @site AND sync = @Sync", new { site = Digest.Of(settings.Url), walk.Sync });

    /// <summary>The days that are not worth asking for now.</summary>
    private async Task<HashSet<DateOnly>> ListGapsAsync(SourceSettings settings, Walk walk, DateOnly today) =>
    [
        .. (await sql.ListAsync<string>(
            """
            SELECT to_char(day, 'YYYY-MM-DD') FROM apod_gaps
            WHERE site = @site AND (sync = @Sync OR NOT (@IsFull OR may_pass OR day >= @recent::date))
            """,
            new { site = Digest.Of(settings.Url), walk.Sync, walk.IsFull, recent = today.AddDays(-RecentDays).Iso() }))
        .Select(day => Days.Parse(day)!.Value),
    ];

    private async Task<DayNeeds?> FetchAsync(Attempt attempt, ApodSite site, string folder, DateOnly day, Walk walk, Tally tally)
    {
        attempt.Step = $"Asking for {day.Iso()}";
        try
        {
            var target = Path.Join(folder, day.PageName());
            var page = Path.Exists(target)
                ? throw new InvalidDataException("A file of its name is there, and is not its page. Remove that file.")
                : await site.FetchAsync(day);
            using var document = ClassicMarkup.Parse(page);
            var needs = ClassicPage.Read(document, day).Needs();
            ArchiveWriter.Publish(page, target);
            (tally.New, tally.FailuresInARow) = (tally.New + 1, 0);
            return needs;
        }
        catch (Exception failure) when (failure is InvalidDataException
            or FetchException { Kind: FailureKind.Gone or FailureKind.Permanent or FailureKind.Transient or FailureKind.Unexplained })
        {
            var kind = (failure as FetchException)?.Kind;
            var mayPass = kind is FailureKind.Transient or FailureKind.Unexplained;
            if ((tally.FailuresInARow = mayPass ? tally.FailuresInARow + 1 : 0) >= MostFailuresInARow)
            {
                throw;
            }

            if (kind == FailureKind.Gone)
            {
                tally.Missing.Add(day);
            }
            else
            {
                (tally.Refused, tally.Trouble) = (tally.Refused + 1, $"{day.Iso()}: {failure.Message}");
                attempt.Log(tally.Trouble);
            }

            await sql.ExecuteAsync(
                """
                INSERT INTO apod_gaps VALUES (@site, @day::date, @Sync, @mayPass)
                ON CONFLICT (site, day) DO UPDATE SET sync = excluded.sync, may_pass = excluded.may_pass
                RETURNING set_config('synchronous_commit', 'off', true)
                """,
                new { site = Digest.Of(attempt.Settings!.Url), day = day.Iso(), walk.Sync, mayPass });
            return null;
        }
    }

    private sealed class Tally
    {
        public int New { get; set; }

        public List<DateOnly> Missing { get; } = [];

        public int Refused { get; set; }

        public int FailuresInARow { get; set; }

        public string? Trouble { get; set; }
    }
}
