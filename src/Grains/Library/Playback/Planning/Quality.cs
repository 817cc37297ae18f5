using Lada.Grains.Library.Playback.Sources;

namespace Lada.Grains.Library.Playback.Planning;

/// <summary>A size and a highest bit rate for a transcoded picture.</summary>
/// <param name="Lines">The height of a picture of 16:9. Other shapes fit into the same frame, upright ones turned.</param>
/// <param name="BitRate">In bits a second.</param>
[GenerateSerializer, Immutable, Alias("quality")]
internal sealed record Quality(int Lines, int BitRate)
{
    /// <summary>The best first. A household's processor would not keep up with anything larger.</summary>
    public static readonly Quality[] All = [new(1080, 8_000_000), new(720, 4_000_000), new(480, 1_500_000), new(360, 700_000)];

    public static Quality? WithLines(int lines) => Array.Find(All, quality => quality.Lines == lines);

    /// <summary>The smallest that keeps the picture's size, or else the best.</summary>
    public static Quality BestFor(VideoTrack video) => Array.FindLast(All, quality => quality.ScaleOf(video) >= 1) ?? All[0];

    /// <summary>Those that make a smaller stream than the source's best.</summary>
    public static List<Quality> ChoicesFor(MediaSource source)
    {
        if (source.Video is not { } video)
        {
            return [];
        }

        var best = BestFor(video);
        return [.. All.Where(quality => quality.Lines < best.Lines || (quality == best && source.BitRate > quality.BitRate))];
    }

    /// <summary>Never larger than the source, and even, as H.264 needs.</summary>
    public (int Width, int Height) SizeOf(VideoTrack video)
    {
        var scale = Math.Min(1, ScaleOf(video));
        return (Even(video.Width * scale), Even(video.Height * scale));

        static int Even(double length) => Math.Max(2, 2 * (int)Math.Round(length / 2));
    }

    private double ScaleOf(VideoTrack video)
    {
        var longSide = Math.Ceiling(Lines * 16.0 / 9);
        return Math.Min(longSide / Math.Max(video.Width, video.Height), (double)Lines / Math.Min(video.Width, video.Height));
    }
}
