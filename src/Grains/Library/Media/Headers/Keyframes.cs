using Lada.Grains.Library.Media.Headers.Matroska;
using Lada.Grains.Library.Media.Headers.Mp4;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Library.Media.Headers;

/// <summary>Lists a video's keyframes from its index. ffprobe would have to read the whole file for that.</summary>
internal static class Keyframes
{
    public const int Most = 500_000;

    // Matroska rounds its times to milliseconds.
    private const double Tolerance = 0.002;

    /// <summary>In seconds from the first frame, in order. Empty unless the file has a sound index that begins with that frame.</summary>
    /// <param name="firstFrameTime">By the file's own clock.</param>
    public static double[] Read(SafeFileHandle file, double firstFrameTime)
    {
        using var headers = HeaderFile.OpenWhole(file);
        var content = headers.Content;
        List<double> times = [];
        if (content.StartsWith([0x1A, 0x45, 0xDF, 0xA3]))
        {
            times = MatroskaCues.ReadKeyframes(content).ConvertAll(time => time - firstFrameTime);
        }
        else if (content.Has("ftyp"u8, at: 4))
        {
            times = Mp4Keyframes.Read(content);
        }

        var isSound = !headers.IsDoubtful && times.Count > 0 && Math.Abs(times.Min()) < Tolerance;
        return isSound ? [.. times.Order().Distinct()] : [];
    }
}
