using Lada.Grains.Features.Podcasts.Scanning;
using Lada.Grains.Library.Corrections;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.SponsorBlock;
using Lada.Grains.Library.Upstream;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Podcasts;

/// <summary>A podcast's episodes, the newest first, before its source's rules have their say.</summary>
/// <param name="Pictures">The mirrored files, by their names without the extension.</param>
/// <param name="FileIds">The episodes' ids, by those of their files.</param>
internal sealed record LoadedEpisodes(List<PodcastEpisode> All, Dictionary<string, string> Pictures, Dictionary<string, string> FileIds);

/// <summary>Puts episodes together from a folder's recordings, its ledger and the sponsor segments.</summary>
internal sealed class EpisodeLoader(
    Sql sql,
    ArchiveFiles archive,
    FeedFolders folders,
    UpstreamStore upstream,
    SponsorOptions sponsors)
{
    public async Task<LoadedEpisodes> LoadAsync(string folder)
    {
        // What is loaded is kept for everyone.
        Visibility.Everything.Use();
        var (rows, entries, names) = await sql.ReadAsync(
            $"""
            {FileRow.Select} WHERE {PodcastFolders.Libraries} AND f.parent = @folder AND state = 'present' ORDER BY f.path;
            SELECT entry FROM podcast_entries WHERE folder = @folder ORDER BY id;
            SELECT unnest(names) FROM podcast_pictures WHERE folder = @folder
            """,
            new { folder },
            async results => (
                await results.ListAsync<FileRow>(),
                (await results.ListAsync<string>()).ConvertAll(Sql.FromJson<Entry>),
                await results.ListAsync<string>()));
        var pictures = names.DistinctBy(Path.GetFileNameWithoutExtension).ToDictionary(name => Path.GetFileNameWithoutExtension(name));
        var sizeOf = await archive.Disks.Of(folder).RunAsync(() => SizesIn(folder));
        var recordings = rows.ToDictionary(row => row.Id, row => Sql.FromJson<Recording>(row.Reading));
        var files = rows.Select(row => row.ToFile()).Where(file => sizeOf(file.Path, file.Size) is not null);
        var contents = new FeedFolder(folder, [.. files], await folders.LinksAsync(entries));
        var joined = contents.Join(entries);
        var strays = contents.Strays(joined);
        var gone = await upstream.GoneAmongAsync(rows.Select(row => row.ItemId));

        // A recorder gives every file the station's name.
        var tagged = strays.Select(file => recordings[file.Id].Title).OfType<string>().CountBy(title => title).ToDictionary();
        var episodes = entries
            .Where(entry => joined.ContainsKey(entry.Id))
            .Select(entry => (File: joined[entry.Id], Episode: Listed(entry)))
            .Concat(strays.Select(file => (File: file, Episode: Unlisted(file))))
            .Select(pair => (pair.File, Episode: Corrected(pair.Episode, pair.File.Correction)))
            .OrderByDescending(pair => pair.Episode.Date)
            .ThenByDescending(pair => Folding.SortKey(pair.File.Path[folder.Length..]), StringComparer.Ordinal)
            .DistinctBy(pair => pair.Episode.Id)
            .ToList();
        var all = episodes.ConvertAll(pair => pair.Episode);
        var isSerial = entries is []
            && strays.All(file => OwnDateOf(file) is null && file.Correction.Date is null)
            && NumberedRecordings.AreNumbered([.. strays.Select(file => file.Path)]);
        return new LoadedEpisodes(
            await WithSponsorsAsync(isSerial ? NumberedRecordings.AsSerial(all) : all),
            pictures,
            episodes.ToDictionary(pair => pair.File.Id, pair => pair.Episode.Id));

        DateTimeOffset? OwnDateOf(MediaFile file) =>
            Recording.ReadName(Path.ChangeExtension(file.Path, null)).Date ?? FeedDates.Parse(recordings[file.Id].Date);

        PodcastEpisode Unlisted(MediaFile file)
        {
            var recording = recordings[file.Id];
            var name = Recording.ReadName(Path.ChangeExtension(file.Path, null)).Title;
            var audio = new Audio(file.Path, sizeOf(file.Path, file.Size)!.Value, file.Duration, recording.Chapters);
            var title = recording.Title is { } own && tagged.GetValueOrDefault(own) == 1 ? own : name;
            return new PodcastEpisode(file.Id, title, OwnDateOf(file) ?? file.Modified, audio)
            {
                Item = file.Item,
                IsOnlyHere = gone.Contains(file.Item),
                Notes = recording.Notes,
                Copy = recording.Copy is { } copy && sizeOf(copy.Path, copy.Size) is { } size ? copy with { Size = size } : null,
            };
        }

        PodcastEpisode Listed(Entry entry)
        {
            var episode = Unlisted(joined[entry.Id]);
            var picture = entry.Facts.Picture is { } url ? pictures.GetValueOrDefault(ShowNotes.NameOf(url)) : null;
            return episode with
            {
                Id = entry.FormerId ?? entry.Id,
                EntryId = entry.Id,
                Title = entry.Title ?? episode.Title,
                Date = entry.Date,
                Original = episode.Original with { Chapters = entry.Facts.Chapters is [_, ..] listed ? listed : episode.Original.Chapters },
                Facts = entry.Facts,
                Notes = null,
                PicturePath = picture is null ? null : $"{folder}/{ShowNotes.PictureFolder}/{picture}",
                HeldSince = contents.Links.GetValueOrDefault(entry.Id)?.HeldSince,
            };
        }
    }

    /// <summary>With their notes, whose pictures are the mirrored ones.</summary>
    public async Task<List<PodcastEpisode>> WithNotesAsync(
        string folder, List<PodcastEpisode> episodes, Dictionary<string, string> pictures)
    {
        var ids = EntryIdsOf(episodes);
        var notes = (await sql.ListAsync<(string, string?)>(
            "SELECT id, notes FROM podcast_entries WHERE folder = @folder AND id = ANY(@ids)", new { folder, ids })).ToDictionary();
        return episodes.ConvertAll(episode => (notes.GetValueOrDefault(episode.EntryId ?? "") ?? episode.Notes) is { } html
            ? episode with { Notes = ShowNotes.WithPictures(html, pictures.GetValueOrDefault) }
            : episode);
    }

    /// <summary>The bytes that <see cref="WithNotesAsync"/> would read.</summary>
    public Task<long> MeasureNotesAsync(string folder, List<PodcastEpisode> episodes) => sql.FirstAsync<long>(
        "SELECT coalesce(sum(octet_length(notes)), 0) FROM podcast_entries WHERE folder = @folder AND id = ANY(@ids)",
        new { folder, ids = EntryIdsOf(episodes) });

    private static PodcastEpisode Corrected(PodcastEpisode episode, Correction correction) => episode with
    {
        Title = correction.Title ?? episode.Title,
        Date = correction.DateAt(episode.Date.UtcDateTime, DateTimeKind.Utc) ?? episode.Date,
    };

    private static string[] EntryIdsOf(List<PodcastEpisode> episodes) =>
        [.. episodes.Select(episode => episode.EntryId).OfType<string>()];

    // The disk has the last word on the folder's own files, unless it is not mounted. Null for a file that is gone.
    private Func<string, long, long?> SizesIn(string folder)
    {
        var sizes = archive.List(folder)?.ToDictionary(file => ArchivePath.Join(folder, file.Name), file => (long?)file.Size);
        return (path, scanned) =>
            sizes is null or { Count: 0 } || ArchivePath.Parent(path) != folder ? scanned : sizes.GetValueOrDefault(path);
    }

    private async Task<List<PodcastEpisode>> WithSponsorsAsync(List<PodcastEpisode> episodes)
    {
        var rows = await sql.ReadAsync(
            $"""
            SELECT episode, video, title, duration, is_corrected, cut_for, ({SegmentStore.Claims} AND video_id = video) AS claims
            FROM episode_videos WHERE episode = ANY(@ids)
            """,
            new { ids = episodes.ConvertAll(episode => episode.Id), sponsors.Categories },
            results => Task.FromResult(results.Read((EpisodeVideo match, string? claims) => (Match: match, Claims: claims), "claims")
                .ToDictionary(row => row.Match.Episode)));
        return episodes.ConvertAll(episode => !rows.TryGetValue(episode.Id, out var row) ? episode : episode with
        {
            Match = row.Match,
            Sponsors = row.Claims is null || episode.Original.Path.Contains($"{Recording.CopyMark}.", StringComparison.Ordinal)
                ? []
                : [.. SegmentStore.SkipsFrom(row.Claims, row.Match.Duration).Where(skip => skip.Start < episode.Original.Duration)],
            Copy = (row.Match.CutFor ?? row.Match.Video) == row.Match.Video ? episode.Copy : null,
        });
    }
}
