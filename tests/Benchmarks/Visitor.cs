namespace Lada.Benchmarks;

/// <summary>One person who asks for a channel, a video, a search or the list, again and again.</summary>
internal sealed class Visitor(Subject lada, List<GeneratedChannel> channels)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    private readonly Random random = new(2);
    private readonly string[] videos = [.. channels.SelectMany(channel => channel.Videos)];

    /// <param name="target">The most that the median and p95 may be, as multiples of those when idle.</param>
    public static void Compare(Report report, string name, List<double> busy, List<double> idle, double? target)
    {
        var median = Report.Median(busy) / Report.Median(idle);
        var slow = Report.P95(busy) / Report.P95(idle);
        var measured = $"median {median:0.0}x idle ({Report.Median(busy):0.0} against {Report.Median(idle):0.0} ms), "
            + $"p95 {slow:0.0}x ({Report.P95(busy):0.0} against {Report.P95(idle):0.0} ms), of {busy.Count} pages";
        if (target is null)
        {
            Report.Note(name, measured);
            return;
        }

        report.Add(name, measured, $"{target}x", median <= target && slow <= target);
    }

    /// <returns>The milliseconds that each page took.</returns>
    public async Task<List<double>> BrowseAsync(Task until)
    {
        var times = new List<double>();
        while (!until.IsCompleted)
        {
            var page = random.Next(4) switch
            {
                0 => $"/youtube/channel/{channels[random.Next(channels.Count)].Id}",
                1 => $"/youtube/video/{videos[random.Next(videos.Length)]}",
                2 => $"/youtube?q={LargeArchive.SearchText(random)}",
                _ => "/youtube",
            };
            times.Add(await lada.MillisecondsAsync(page));
            await Task.Delay(Pause);
        }

        await until;
        return times;
    }
}
