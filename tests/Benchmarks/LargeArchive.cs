using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>A Lada that has adopted 100,000 videos, a quarter of which have segments.</summary>
internal sealed record LargeArchive(Subject Lada, List<GeneratedChannel> Channels, double ScanSeconds) : IAsyncDisposable
{
    public const int VideoCount = 100_000;
    public const int ChannelCount = 500;

    public double ChecksumSeconds { get; init; }

    public string[] Videos { get; } = [.. Channels.SelectMany(channel => channel.Videos)];

    public static async Task<LargeArchive> StartAsync(TempFolder work)
    {
        var archive = Directory.CreateDirectory(work["archive"]).FullName;
        var channels = await ArchiveGenerator.WriteAsync(work["prepared"], VideoCount, ChannelCount, isRealSized: false);
        await Shell.RunAsync("sync", "-f", archive);
        var lada = await Subject.StartAsync(work["data"], archive);
        var large = new LargeArchive(lada, channels, await lada.AdoptAsync(work["prepared"], archive, VideoCount));
        var checksumSeconds = await Report.SecondsAsync(lada.WaitForChecksumsAsync);

        // Pages look up the segments of each video that they show.
        var rows = large.Videos.Where((_, i) => i % 4 == 0).SelectMany(id => new[] { $"{id},10,25", $"{id},11,27" });
        await File.WriteAllLinesAsync(work["segments.csv"], rows.Prepend("videoID,startTime,endTime"));
        await lada.Admin.ImportAsync("sponsorblock", work["segments.csv"]);
        return large with { ChecksumSeconds = checksumSeconds };
    }

    /// <summary>Words as often as they stand in the texts, so most searches are for common ones, which cost the most.</summary>
    public static string SearchText(Random random) => Uri.EscapeDataString(random.Next(4) switch
    {
        0 => Language.Text(random, 2),
        1 when Language.Word(random) is { Length: > 4 } word => word[..4],
        _ => Language.Word(random),
    });

    public string ChannelPage(Random random) => $"/youtube/channel/{Channels[random.Next(ChannelCount)].Id}";

    public string VideoPage(Random random) => $"/youtube/video/{Videos[random.Next(VideoCount)]}";

    public ValueTask DisposeAsync() => Lada.DisposeAsync();
}
