using System.Collections.Concurrent;

namespace Lada.Tests.Library.Playback.Streaming;

/// <summary>
/// Films that tell their own time. The upper half of each frame is sixteen bars, which count hundredths of a second in binary.
/// Each second begins with a beep, whose pitch tells which second it is.
/// </summary>
internal static class MarkedFilms
{
    public const int Seconds = 13;
    public const int Bars = 16;
    public const int LowestPitch = 400;
    public const int PitchStep = 100;
    public const int Pitches = 20;

    private const string Hdr = "-color_primaries bt2020 -color_trc smpte2084 -colorspace bt2020nc";

    private static readonly ConcurrentDictionary<string, Lazy<Task<byte[]>>> Made = [];

    /// <summary>By title: the extension, further filters for the picture, and ffmpeg's options.</summary>
    public static readonly Dictionary<string, (string Extension, string Filters, string Options)> Kinds = new()
    {
        ["Plain"] = (".mp4", "", "-c:v libx264 -g 50 -c:a aac"),
        ["Dolby"] = (".mkv", "", "-c:v libx264 -g 50 -c:a ac3 -ac 6"),
        ["Bright"] = (".mkv", ",format=yuv420p10le",
            $"-c:v libx265 -preset ultrafast -x265-params log-level=0:keyint=50 {Hdr} -c:a eac3 -ac 6"),
        ["Web"] = (".webm", "", "-c:v libvpx-vp9 -deadline realtime -cpu-used 8 -g 50 -c:a libopus"),
        ["New"] = (".mkv", "", "-c:v libsvtav1 -preset 12 -crf 10 -g 50 -c:a libopus"),
        ["Theatre"] = (".mkv", "", "-c:v libx264 -g 70 -c:a dca -strict experimental"),
        ["Xvid"] = (".avi", "", "-c:v mpeg4 -vtag XVID -q:v 4 -bf 2 -g 100 -c:a libmp3lame"),
        ["Broadcast"] = (".ts", ",setfield=tff", "-c:v mpeg2video -q:v 4 -flags +ilme+ildct -top 1 -bf 2 -c:a mp2"),

        // Every third frame for a while, and then one frame for over four seconds.
        ["Uneven"] = (".mkv", @",select=lt(t\,2)+between(t\,2\,4)*not(mod(n\,3))+gt(t\,8.5)", "-vsync vfr -c:v libx264 -g 30 -c:a ac3"),
        ["Phone"] = (".mov", ",transpose=clock", "-c:v libx265 -preset ultrafast -x265-params log-level=0 -tag:v hvc1 -c:a aac"),
    };

    /// <param name="first">The second at which its marks begin.</param>
    public static string[] Sources(int seconds, int first = 0, string filters = "", string size = "128:72") =>
    [
        "-f", "lavfi", "-i",
        $"color=size={Bars}x2:rate=25:duration={seconds},format=gray,"
        + $@"geq=lum=if(eq(Y\,0)\,255*mod(floor((4*N+{100 * first})/pow(2\,X))\,2)\,60),"
        + $"scale={size}:flags=neighbor,setsar=1,format=yuv420p{filters}",
        "-f", "lavfi", "-i",
        $@"aevalsrc=lt(mod(t\,1)\,0.3)*0.5*sin(2*PI*({LowestPitch}+{PitchStep}*mod({first}+floor(t)\,{Pitches}))*t):s=48000:d={seconds}",
    ];

    public static Task<byte[]> MakeAsync(string extension, string[] arguments) =>
        Made.GetOrAdd($"{extension} {string.Join(' ', arguments)}", _ => new Lazy<Task<byte[]>>(async () =>
        {
            await using var folder = new TempFolder();
            await Shell.RunAsync(["ffmpeg", "-v", "error", .. arguments, folder["made" + extension]]);
            return await File.ReadAllBytesAsync(folder["made" + extension]);
        })).Value;

    /// <summary>One of the <see cref="Kinds"/>, as a movie with that title.</summary>
    public static async Task AddFilmAsync(this TestArchive archive, string kind, int seconds = Seconds, string? path = null, int first = 0)
    {
        var (extension, filters, options) = Kinds[kind];
        path ??= $"video/movies/{kind}{extension}";
        var film = await MakeAsync(extension, [.. Sources(seconds, first, filters), .. options.Split(' ')]);
        if (kind == "Phone")
        {
            // ffmpeg writes a rotation only when it copies.
            await using var folder = new TempFolder();
            await File.WriteAllBytesAsync(folder["level.mov"], film);
            film = await MakeAsync(".mov", ["-i", folder["level.mov"], "-c", "copy", "-metadata:s:v", "rotate=90"]);
        }

        archive.Write(path, film);
    }

    /// <summary>A DVD title of two chapters. Its clock starts again with the second, and its files are split elsewhere.</summary>
    public static async Task AddDiscAsync(this TestArchive archive, string name)
    {
        await using var folder = new TempFolder();
        foreach (var (first, seconds) in new[] { (0, 6), (6, Seconds - 6) })
        {
            string[] options = ["-target", "pal-dvd", "-s", "352x288", "-aspect", "4:3", "-b:v", "500k"];
            await File.WriteAllBytesAsync(folder[$"{first}.mpg"], await MakeAsync(".mpg", [.. Sources(seconds, first), .. options]));
        }

        var disc = Directory.CreateDirectory(archive[$"video/dvd/{name}"]).FullName;
        await Shell.RunAsync("env", "VIDEO_FORMAT=PAL", "dvdauthor", "-o", disc, "-t", "-a", "de", folder["0.mpg"], folder["6.mpg"]);
        await Shell.RunAsync("env", "VIDEO_FORMAT=PAL", "dvdauthor", "-o", disc, "-T");
        await Shell.RunAsync("genisoimage", "-quiet", "-dvd-video", "-o", archive[$"video/dvd/{name} Image.iso"], disc);

        var title = await File.ReadAllBytesAsync($"{disc}/VIDEO_TS/VTS_01_1.VOB");
        archive.Write($"video/dvd/{name}/VIDEO_TS/VTS_01_1.VOB", title[..(100 * 2048)]);
        archive.Write($"video/dvd/{name}/VIDEO_TS/VTS_01_2.VOB", title[(100 * 2048)..]);
    }

    public static bool StandsStill(string kind, double time) => kind == "Uneven" && time is >= 4 and < 8.52;

    /// <summary>The time that a film of this kind shows at a given time.</summary>
    public static double ShownAt(string kind, double time) => kind switch
    {
        _ when StandsStill(kind, time) => 3.96,

        // An AVI with reordered frames begins its picture one frame late, in every player.
        "Xvid" => time - 0.04,
        _ => time,
    };

    /// <param name="bars">The brightness of each, from 0 to 255.</param>
    public static double TimeOf(IEnumerable<int> bars) => bars.Select((brightness, bit) => brightness > 110 ? 1 << bit : 0).Sum() / 100.0;

    public static int SecondOf(double hertz) => (int)Math.Round((hertz - LowestPitch) / PitchStep);
}
