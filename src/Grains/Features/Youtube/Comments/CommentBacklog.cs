using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Youtube.Comments;

/// <summary>Finds the videos that were in the archive before anyone asked for their comments.</summary>
internal sealed class CommentBacklog(Sql sql, ArchivedVideos archived, TargetLibraries libraries)
{
    private static readonly TimeSpan Gap = TimeSpan.FromMinutes(1);

    /// <summary>
    /// The jobs for those of the videos that are archived with no comments, if the rules want both. They fall due one a minute,
    /// and no task waits for any but the first.
    /// </summary>
    public async Task<List<JobRequest>> RequestsForAsync(List<RemoteVideo> videos, SourceSettings? settings)
    {
        var rules = new VideoRules(settings);
        if (rules.MostComments == 0)
        {
            return [];
        }

        var found = await archived.FindAsync(videos.FindAll(video => rules.Objection(video, isListed: true) is null));
        var places = await ListLackingAsync([.. found.Values], libraries.ChosenRootOf(settings?.Library));
        return [.. places.Select((place, index) => CommentDownload.RequestByRule(place) with { Delay = index * Gap })];
    }

    /// <summary>The ids of all videos that have comments.</summary>
    public async Task<HashSet<string>> ListCommentedAsync()
    {
        var ids = await sql.ListAsync<string>(
            $"""
            SELECT {VideoItems.VideoOfF} FROM files f
            WHERE library = @library AND state = 'present' AND {CommentFiles.AreNoted}
            """,
            new { library = VideoItems.Library });
        return [.. ids];
    }

    /// <param name="root">The one library that counts; null for the whole archive.</param>
    private async Task<List<VideoPlace>> ListLackingAsync(string[] ids, string? root)
    {
        const string Files = $"{VideoItems.FilesOfV} AND (@root::text IS NULL OR starts_with(path, @root || '/'))";
        var rows = await sql.ListAsync<Lacking>(
            $"""
            SELECT v.id, v.channel_id, f.folder, f.scan_item
            FROM videos v, LATERAL (SELECT folder, scan_item FROM {Files} ORDER BY {YoutubeSql.FullestFileFirst} LIMIT 1) f
            WHERE v.id = ANY(@ids) AND NOT EXISTS (SELECT FROM {Files} AND {CommentFiles.AreNoted})
            """,
            new { ids, root });
        var places = new List<VideoPlace>();
        foreach (var channel in rows.GroupBy(row => row.ChannelId))
        {
            var lacking = channel.ToDictionary(row => row.Id);
            foreach (var video in await archived.ListAsync(channel.Key, video: null))
            {
                if (lacking.TryGetValue(video.Place.Id, out var row))
                {
                    places.Add(video.Place with { Folder = row.Folder, Stem = row.ScanItem });
                }
            }
        }

        return places;
    }

    private sealed record Lacking(string Id, string ChannelId, string Folder, string ScanItem);
}
