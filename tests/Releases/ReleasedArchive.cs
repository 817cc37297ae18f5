using System.Text;

namespace Lada.Tests.Releases;

/// <summary>The archive that the releases were recorded with. Never change it: their databases describe these files.</summary>
internal static class ReleasedArchive
{
    /// <summary>The one file that a release adds to the archive.</summary>
    public const string FeedInfo = "audio/podcasts/Shed Radio/feed.info.json";

    private const string OtherChannel = "UCbbbbbbbbbbbbbbbbbbbbbb";

    private static readonly DateTime FileTime = new(2024, 3, 1, 12, 0, 0, DateTimeKind.Utc);

    private static readonly string[] MediaFiles =
    [
        "video/series/Show/Season 1/S01E01.mkv",
        "video/series/Show/Season 1/S01E02.mkv",
        "video/series/Show/Season 2/S02E01.mkv",
        "video/series/Café/S01E01.mkv",
        "video/movies/Flim (2000).mkv",
        "video/movies/Other (2001).mkv",
        "youtube/a/first.mkv",
        "youtube/b/second.mkv",
        "youtube/lost/deleted.mkv",
        "youtube/home/Holiday.mkv",
        "audio/music/Band/Album/01 Song.mp3",
        "audio/podcasts/Old Radio/one.mp3",
    ];

    /// <summary>The archive as the release first scanned it.</summary>
    public static void Create(TestArchive archive)
    {
        // Files are known again by their bytes, which another ffmpeg would write differently. So each is a sample with its own ending.
        foreach (var path in MediaFiles)
        {
            var sample = File.ReadAllBytes(Path.Join(Release.Parent, $"sample{Path.GetExtension(path)}"));
            archive.Write(path, [.. sample, .. Encoding.UTF8.GetBytes(path)]);
        }

        archive.Write("youtube/a/first.info.json", TestArchive.Info("first"));
        archive.Write("youtube/b/second.info.json", TestArchive.Info("second", new { channel_id = OtherChannel, channel = "Channel B" }));
        archive.Write("youtube/lost/deleted.info.json", TestArchive.Info("deleted"));
        foreach (var file in Directory.EnumerateFiles(archive.Root, "*", SearchOption.AllDirectories))
        {
            File.SetLastWriteTimeUtc(file, FileTime);
        }
    }

    /// <summary>What happened after the ticks and tags were set. The renamed files keep ids that no fresh scan would give them.</summary>
    public static void RenameAndDelete(TestArchive archive)
    {
        archive.Move("video/movies/Flim (2000).mkv", "video/movies/Film (2000).mkv");
        archive.Move("video/series/Show/Season 1/S01E01.mkv", "video/series/Show/Season 1/Show - 1x01 - Pilot.mkv");
        archive.Move("youtube/home/Holiday.mkv", "youtube/home/Summer.mkv");
        Directory.Delete(archive["youtube/lost"], recursive: true);
    }
}
