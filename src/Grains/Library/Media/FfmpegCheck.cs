using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.Processes;

namespace Lada.Grains.Library.Media;

internal sealed class FfmpegCheck(TimeProvider time) : IProgramCheck
{
    private readonly Cache<string, ProgramStatus> known = new(limit: 1);

    public static Task<ProgramStatus> StatusAsync(string program) =>
        ProgramStatus.OfAsync(program, "-version", new Version(4, 4), "ffmpeg");

    public async Task<List<ProgramStatus>> CheckAsync()
    {
        var minute = time.GetUtcNow().Ticks / TimeSpan.TicksPerMinute;
        return [await known.GetAsync("ffmpeg", minute, () => StatusAsync("ffmpeg"))];
    }
}
