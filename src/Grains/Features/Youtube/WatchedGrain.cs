using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Youtube;

[Alias("youtube-watched")]
internal interface IWatchedGrain : IGrainWithStringKey
{
    [Alias("mark")]
    Task MarkAsync(string profile, string videoId, bool watched);

    /// <summary>Marks the video that a file belongs to, if any. Nobody waits for it, so a file plays even with the database away.</summary>
    [Alias("played"), OneWay]
    Task PlayedAsync(string profile, string path);
}

[GrainType("youtube-watched"), StatelessWorker(1)]
internal sealed class WatchedGrain(Sql sql) : Grain, IWatchedGrain
{
    public Task MarkAsync(string profile, string videoId, bool watched) => sql.ExecuteAsync(
        watched
            ? "INSERT INTO watched_videos VALUES (@profile, @videoId) ON CONFLICT DO NOTHING"
            : "DELETE FROM watched_videos WHERE profile = @profile AND video_id = @videoId",
        new { profile, videoId });

    public Task PlayedAsync(string profile, string path) => sql.ExecuteAsync(
        """
        INSERT INTO watched_videos SELECT @profile, video_id FROM video_files WHERE folder = @folder AND path = @path
        ON CONFLICT DO NOTHING
        """,
        new { profile, folder = ArchivePath.Parent(path), path });
}
