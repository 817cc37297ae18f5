using System.Globalization;
using Dapper;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>Decides which video each find is. As a rule, files with one id are one video.</summary>
internal sealed class VideoIdentities(NpgsqlConnection database, ArchiveFiles archive)
{
    public async Task<List<FoundVideo>> SettleAsync(List<FoundVideo> videos) =>
        await SeparateClashesAsync(await FollowRenamesAsync(videos));

    // A file that names no id is a known video if it has that video's bytes, and lies where that lay or that is gone.
    private async Task<List<FoundVideo>> FollowRenamesAsync(List<FoundVideo> videos)
    {
        var fingerprints = videos.Where(video => video.Facts.HasMadeUpId).Select(video => video.Fingerprint).ToArray();
        if (fingerprints.Length == 0)
        {
            return videos;
        }

        // With no index: this runs only after ffprobe has, and an index would cost every other scan.
        var known = (await database.QueryAsync<Lookalike>(
            "SELECT id, fingerprint, play_path FROM videos WHERE fingerprint = ANY(@fingerprints) ORDER BY id",
            new { fingerprints })).AsList();
        return videos.ConvertAll(video =>
        {
            var alike = video.Facts.HasMadeUpId ? known.FindAll(other => other.Fingerprint == video.Fingerprint) : [];
            var same = alike.Find(other => video.Files.Exists(file => file.Path == other.PlayPath))
                ?? alike.Find(other => other.Id == video.Id)
                ?? alike.Find(other => archive.Locate(other.PlayPath) is null);
            return same is not null && known.Remove(same) ? video with { Id = same.Id } : video;
        });
    }

    // Two sites can use the same id, and a name can look like an id by chance. The later video then gets a suffix.
    private async Task<List<FoundVideo>> SeparateClashesAsync(List<FoundVideo> videos)
    {
        var ids = videos.SelectMany(video => new[] { video.Id, FallbackId(video) }).ToArray();
        var holders = (await database.QueryAsync<Holder>(
            "SELECT id, origin, described, duration, play_path FROM videos WHERE id = ANY(@ids)", new { ids }))
            .ToDictionary(holder => holder.Id);

        return videos.ConvertAll(video =>
        {
            var fallback = FallbackId(video);
            var clashes =
                holders.ContainsKey(fallback) || (holders.TryGetValue(video.Id, out var holder) && IsAnotherVideo(holder, video));
            var id = clashes ? fallback : video.Id;
            if (!holders.TryGetValue(id, out var known) || (video.Facts.Described && !known.Described))
            {
                holders[id] = new Holder(id, video.Facts.Origin, video.Facts.Described, video.Facts.Duration, video.Files[0].Path);
            }

            return video with { Id = id };
        });
    }

    private static string FallbackId(FoundVideo video) =>
        Ids.Distinguish(video.Id, video.Facts.Origin ?? video.Facts.Duration.ToString("0", CultureInfo.InvariantCulture));

    private static bool IsAnotherVideo(Holder holder, FoundVideo video)
    {
        if (video.Files.Exists(file => file.Path == holder.PlayPath))
        {
            return false;
        }

        var facts = video.Facts;
        return holder.Described || facts.Described
            ? holder.Origin is not null && facts.Origin is not null && holder.Origin != facts.Origin
            : holder.Duration > 0 && facts.Duration > 0 && Math.Abs(holder.Duration - facts.Duration) > 1;
    }

    private sealed record Lookalike(string Id, long Fingerprint, string PlayPath);

    private sealed record Holder(string Id, string? Origin, bool Described, double Duration, string PlayPath);
}
