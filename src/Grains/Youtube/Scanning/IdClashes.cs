using System.Globalization;
using Dapper;
using Npgsql;

namespace Lada.Grains.Youtube.Scanning;

/// <summary>
/// Files with one id are one video. But two sites can use the same id, and a name can look like an id by chance;
/// then the later video gets a suffix, so that neither hides the other.
/// </summary>
internal static class IdClashes
{
    public static async Task<List<FoundVideo>> SettleAsync(NpgsqlConnection database, List<FoundVideo> videos)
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
        YoutubeIds.Distinguish(video.Id, video.Facts.Origin ?? video.Facts.Duration.ToString("0", CultureInfo.InvariantCulture));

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

    private sealed record Holder(string Id, string? Origin, bool Described, double Duration, string PlayPath);
}
