using Lada.Grains.Features.Podcasts.Scanning;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Podcasts.Fetching;

/// <summary>What a check of a podcast asks for.</summary>
/// <param name="before">The ledger as the check found it.</param>
/// <param name="joined">The files that are there, by the ids of their entries.</param>
internal sealed class PodcastPlan(
    FeedFolder folder,
    Ledger ledger,
    Ledger before,
    Dictionary<string, MediaFile> joined,
    PodcastRules rules,
    Check check,
    DateTimeOffset now)
{
    private readonly Dictionary<string, string> formerUrls = before.Entries.ToDictionary(entry => entry.Id, entry => entry.Url);

    /// <summary>The newest first.</summary>
    public List<Entry> Wanted => field ??= [.. WithinRules.Where(entry => folder.Lacks(entry, joined, check.IsFull))];

    /// <summary>With those that are here already.</summary>
    public IEnumerable<Entry> WithinRules => Listed.OrderByDescending(entry => entry.Date).Take(rules.Newest);

    public IEnumerable<Entry> Listed => ledger.Entries.Where(entry => entry.Source == check.Source && !entry.HasLeftFeed);

    public IEnumerable<JobRequest> Episodes() => Wanted.Select(entry =>
    {
        var wanted = new WantedEntry(entry.Id, entry.Url, folder.Path, entry.Stem, EpisodeFileNames.ExtensionOf(entry));
        var isNew = before.Entries.Count > 0 && !formerUrls.ContainsKey(entry.Id);
        var hasMoved = formerUrls.GetValueOrDefault(entry.Id)?.Split('?')[0] != entry.Url.Split('?')[0];
        return wanted.Request(EpisodeDownload.Kind, entry.Title ?? entry.Stem, isNew ? Priority.New : Priority.Backlog) with
        {
            IsWorthAnotherTry = hasMoved || entry.IsWorthAnotherTry(check, now),
        };
    });

    /// <summary>The cover, and the pictures and chapters of the episodes that are here or on their way.</summary>
    /// <param name="pictures">The names of those that are mirrored.</param>
    public IEnumerable<JobRequest> Extras(HashSet<string> pictures, Func<string, bool> exists)
    {
        var formerNotes = before.Entries.ToDictionary(entry => entry.Id, entry => entry.Notes?.Original);
        var entries = ledger.Entries.Where(entry => joined.ContainsKey(entry.Id)).Concat(Wanted)
            .Where(entry => entry.IsWorthAnotherTry(check, now) || formerNotes.GetValueOrDefault(entry.Id) != entry.Notes?.Original)
            .ToList();
        var shown = entries.SelectMany(entry => (entry.Notes?.Pictures ?? []).Prepend(entry.Facts.Picture)).Prepend(ledger.Head.Cover);
        var chapters = entries.Where(entry => entry.Facts is { ChaptersUrl: not null, Chapters: null or [] })
            .Select(entry => (Url: entry.Facts.ChaptersUrl, Path: ArchivePath.Join(folder.Path, entry.Stem + Recording.ChaptersEnding)))
            .Where(wanted => !exists(wanted.Path));
        return shown.OfType<string>()
            .Where(url => pictures.Add(ShowNotes.NameOf(url)))
            .Select(url => ExtraDownload.Request(url, $"{folder.Path}/{ShowNotes.PictureFolder}/{ShowNotes.NameOf(url)}"))
            .Concat(chapters.Select(wanted => ExtraDownload.Request(wanted.Url, wanted.Path)))
            .OfType<JobRequest>();
    }

    public string Summary(int adopted, bool isUnchanged)
    {
        var (listed, here) = (Listed.Count(), Listed.Count(entry => joined.ContainsKey(entry.Id)));
        var deleted = Listed.Count(entry => !joined.ContainsKey(entry.Id) && !folder.Lacks(entry, joined, check.IsFull));
        string?[] parts =
        [
            isUnchanged
                ? $"The feed has not changed, and lists {Prose.Count(listed, "episode")}"
                : $"Listed {Prose.Count(listed, "episode")}",
            here > 0 ? $"{here:N0} already here" : null,
            adopted > 0 ? $"{adopted:N0} of them adopted" : null,
            deleted > 0 ? $"{deleted:N0} deleted here" : null,
            listed - here - deleted - Wanted.Count is > 0 and var older ? $"{older:N0} left out by the rules" : null,
        ];
        return string.Join("; ", parts.OfType<string>());
    }
}
