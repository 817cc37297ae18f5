using System.Globalization;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Upstream;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Lectures;

/// <summary>A course on a lecture portal. Its recordings are named for their days.</summary>
internal sealed class LectureSource(
    Portal portal,
    FeedFolders folders,
    FeedListings listings,
    OutboundHttp http,
    TimeProvider time) : ISourceKind
{
    public const string Kind = "lecture";

    private static readonly Rule CameraRule = Rule.Switch("camera", "Also keep the camera's video beside the slides", isOn: false);

    public string Name => Kind;

    public string Label => "Lectures";

    public IReadOnlyList<Rule> Rules => [Rule.CookieHeader, Rule.UserAgent, Rule.Cookies, CameraRule];

    public bool TakesDirectory => true;

    public string ReadDirectory(string path) =>
        path.StartsWith($"{LectureScanner.Root}/", StringComparison.Ordinal) ? path[(LectureScanner.Root.Length + 1)..] : path;

    public Uri ReadAddress(string? typed) => Portal.FeedOf(WebAddresses.ParseTyped(typed));

    public Task<Outcome> CheckAsync(Attempt attempt, Check check)
    {
        var checking = CheckCourseAsync(attempt, check);
        return listings.ForgetOnFailureAsync(check.Source, checking);
    }

    private async Task<Outcome> CheckCourseAsync(Attempt attempt, Check check)
    {
        var course = await ListAsync(attempt, check);
        var path = FolderOf(attempt.Settings!, course.Title, check.Source);
        attempt.Retitle(path[(LectureScanner.Root.Length + 1)..]);
        await using var turn = await folders.LockAsync(path, attempt.Cancel);
        var before = folders.ReadLedger(path) ?? new Ledger();
        var listed = EntriesOf(course, before, attempt.Settings!.IsOn(CameraRule));

        // Two feeds can fill one folder, and have one title and time for two rooms.
        var signs = listed.SelectMany(entry => new[] { entry.Url, entry.Guid }).OfType<string>().ToHashSet();
        var known = before.Entries.FindAll(entry =>
            entry.Source == check.Source || signs.Contains(entry.Url) || signs.Contains(entry.Guid ?? ""));
        var merged = EntryMatching.Merge(
            before.Entries, listed, EntryMatching.Match(known, listed), check.Source, isWhole: true, time.GetUtcNow());
        var unlisted = merged.Count(entry => entry.Source == check.Source && entry.HasLeftFeed);
        if (listed is [] && (unlisted > 0 || attempt.FetchContext.CookieHeader is not null) && before.Entries.Count > 0)
        {
            throw Portal.LoginFault(attempt.FetchContext, "The feed lists none of its recordings any more.");
        }

        var folder = await folders.OpenAsync(path, merged, attempt.Cancel);
        var joined = folder.Join(merged);
        await AdoptAsync(attempt, folder, merged, joined);
        var ledger = before.With(check.Source, attempt.Settings!.Url) with
        {
            Head = new FeedHead { Title = course.Title },
            Entries = folder.Name(merged, joined, StemOf),
        };
        var own = ledger.Entries.FindAll(entry => entry.Source == check.Source && !entry.HasLeftFeed);
        var wanted = own.FindAll(entry => folder.Lacks(entry, joined, check.IsFull));
        await folders.SaveAsync(folder, ledger, joined, wanted, attempt.Cancel);
        await listings.NoteAsync(check.Source, ledger, shown: own, wanted: own);
        return new Outcome(
            OutcomeKind.Nothing, Summary(own.Count, own.Count(entry => joined.ContainsKey(entry.Id)), wanted.Count, unlisted))
        {
            Next = wanted.ConvertAll(entry => new WantedEntry(entry.Id, entry.Url, path, entry.Stem, ".mp4")
                .Request(LectureDownload.Kind, $"{attempt.Title} {entry.Stem}", before.Entries is [] ? Priority.Backlog : Priority.New)
                with
            { IsWorthAnotherTry = entry.IsWorthAnotherTry(check, time.GetUtcNow()) }),
            Notes = new SourceNotes(attempt.Title, path),
            ListsAllOfKind = LectureDownload.Kind,
        };
    }

    private static List<Entry> EntriesOf(Course course, Ledger ledger, bool wantsCamera)
    {
        var byGuid = ledger.Entries.Where(entry => entry.Guid is not null).ToLookup(entry => entry.Guid);
        return EntryMatching.Distinct(
            course.Recordings.SelectMany(recording => recording.Entries(byGuid[recording.Main.Guid].FirstOrDefault(), wantsCamera)));
    }

    // In the feed's own time zone.
    private static string StemOf(Entry entry, int attempt) =>
        string.Create(CultureInfo.InvariantCulture, $"{entry.Date:yyyy-MM-dd}{(attempt == 1 ? "" : $"_{attempt}")}");

    // Without a valid login Tobira answers as usual, with fewer recordings or none.
    private static string Summary(int listed, int there, int wanted, int unlisted) =>
        $"1 feed fetched; {Prose.Count(there, "file")} already there; {Prose.Count(wanted, "new file")}"
        + (listed - there - wanted is > 0 and var deleted ? $"; {deleted:N0} deleted here" : "")
        + (unlisted > 0 ? $". The feed has shrunk by {Prose.Count(unlisted, "recording")}, so its login may have expired"
            : listed == 0 ? ". The feed is empty, so it may need a login, or its login may have expired"
            : "");

    private async Task<Course> ListAsync(Attempt attempt, Check check)
    {
        try
        {
            return await portal.ListAsync(attempt, title => FolderOf(attempt.Settings!, title, check.Source), check.IsFull);
        }
        catch (FetchException failure)
            when (failure.IsWebPage && (attempt.FetchContext.CookieHeader is not null || check.Memory is not null))
        {
            throw Portal.LoginFault(attempt.FetchContext, "The portal has sent a web page in place of the feed.");
        }
    }

    // A course has the same title each year, so another source's folder is not shared unless that was asked for.
    private string FolderOf(SourceSettings settings, string? title, string source) => settings.Directory is { } directory
        ? $"{LectureScanner.Root}/{directory}"
        : Enumerable.Range(1, int.MaxValue - 1)
            .Select(attempt => $"{LectureScanner.Root}/{ReadableNames.Numbered(ReadableNames.From(title) ?? "Course", attempt)}")
            .First(path => folders.ReadLedger(path) is not { } ledger
                || ledger.Sources.Contains(source)
                || ledger.Addresses.Contains(Ledger.DigestOf(settings.Url)));

    // A day's file from before is one of that day's recordings. If there are several, their sizes tell which; else it is the first.
    private async Task AdoptAsync(Attempt attempt, FeedFolder folder, List<Entry> entries, Dictionary<string, MediaFile> joined)
    {
        var strays = folder.Strays(joined);
        foreach (var day in entries.Where(entry => entry.Stem == "").OrderBy(entry => entry.Date).GroupBy(entry => StemOf(entry, 1)))
        {
            var files = strays.FindAll(file => folder.StemOf(file).StartsWith(day.Key, StringComparison.Ordinal));
            var waiting = day.ToList();
            foreach (var entry in files.Count > 0 && waiting.Count + files.Count > 2 ? day.ToList() : [])
            {
                if (await SizeOfAsync(attempt, entry) is var size && files.Find(file => file.Size == size) is { } file)
                {
                    joined[entry.Id] = file;
                    _ = files.Remove(file) && waiting.Remove(entry);
                }
            }

            foreach (var (entry, file) in waiting.Zip(files.Where(file => folder.StemOf(file) == day.Key)))
            {
                joined[entry.Id] = file;
            }
        }
    }

    private async Task<long?> SizeOfAsync(Attempt attempt, Entry entry)
    {
        using var answer = await http.SendAsync(
            new Uri(entry.Url), attempt.FetchContext, request => request.Headers.Range = new(0, 0), attempt.Cancel);
        return answer.IsSuccessStatusCode ? answer.Content.Headers.ContentRange?.Length ?? answer.Content.Headers.ContentLength : null;
    }
}
