using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Lada.Tests.Library.Playback.Streaming;

/// <summary>One rendition as a player sees it. The addresses are whole paths.</summary>
internal sealed record Track(string Address, string? Initialization, List<string> Segments, List<double> Lengths);

/// <summary>Fetches streams as a player would, and reads the marks in them.</summary>
internal static partial class Hls
{
    private const int SampleRate = 16_000;

    /// <summary>The item of the movie or disc with this title.</summary>
    public static async Task<string> ItemAsync(this LadaClient client, string title)
    {
        var lists = await Task.WhenAll(client.JsonAsync("/api/movies?limit=1000"), client.JsonAsync("/api/discs"));
        return lists.SelectMany(list => list.GetProperty("items").EnumerateArray()).Single(one => one.Text("title") == title).Text("item")!;
    }

    /// <returns>The stream itself first, and then the sound tracks that go with it.</returns>
    public static async Task<List<Track>> TracksAsync(this LadaClient client, string master)
    {
        var text = await client.GetStringAsync(master);
        var addresses = AddressesIn(text).Concat(Attribute().Matches(text).Select(match => match.Groups[1].Value));
        return [.. await Task.WhenAll(addresses.Select(address => TrackAsync(client, Resolve(master, address))))];
    }

    /// <summary>Asks for the last segment first, so that each one comes from another ffmpeg.</summary>
    public static async Task<byte[]> FetchBackwardsAsync(this LadaClient client, Track track)
    {
        var pieces = new List<byte[]>();
        foreach (var address in Enumerable.Reverse(track.Segments).Concat(track.Initialization is { } start ? [start] : []))
        {
            using var answer = await client.GetAsync(address);
            var reason = answer.IsSuccessStatusCode ? "" : await answer.Content.ReadAsStringAsync();
            Assert.True(answer.IsSuccessStatusCode, $"{address}: {reason}");
            pieces.Insert(0, await answer.Content.ReadAsByteArrayAsync());
        }

        return [.. pieces.SelectMany(piece => piece)];
    }

    /// <summary>The time that the picture shows at each hundredth of a second, by the stream's own timestamps.</summary>
    public static async Task<double[]> ShownTimesAsync(byte[] stream)
    {
        var filters = $"setpts=PTS-10/TB,scale={MarkedFilms.Bars}:8:flags=area,format=gray,fps=100:start_time=0";
        var frames = await DecodeAsync(stream, "-vf", filters, "-vsync", "passthrough", "-f", "rawvideo");
        return [.. frames.Chunk(MarkedFilms.Bars * 8)
            .Select(frame => MarkedFilms.TimeOf(frame.Take(MarkedFilms.Bars).Select(bar => (int)bar)))];
    }

    /// <summary>When each beep begins by the stream's own timestamps, and which second its pitch names.</summary>
    public static async Task<List<(double Start, int Second)>> BeepsAsync(byte[] stream)
    {
        var filters = $"asetpts=PTS-10/TB,aresample={SampleRate}:async=1:first_pts=0:min_hard_comp=0.005";
        var samples = MemoryMarshal.Cast<byte, short>(await DecodeAsync(stream, "-af", filters, "-ac", "1", "-f", "s16le")).ToArray();
        var loud = samples.Max() / 3;
        var beeps = new List<(double, int)>();
        for (var at = 0; at < samples.Length - (SampleRate / 4); at++)
        {
            if (samples[at] > loud)
            {
                var rises = Enumerable.Range(at + (SampleRate / 10), SampleRate / 10).Count(i => samples[i] < 0 && samples[i + 1] >= 0);
                beeps.Add(((double)at / SampleRate, MarkedFilms.SecondOf(rises * 10)));
                at += SampleRate / 2;
            }
        }

        return beeps;
    }

    public static async Task<byte[]> DecodeAsync(byte[] stream, params string[] options)
    {
        await using var folder = new TempFolder();
        await File.WriteAllBytesAsync(folder["stream"], stream);
        Assert.Equal("", await Shell.RunAsync(["ffmpeg", "-v", "error", "-copyts", "-i", folder["stream"], .. options, folder["decoded"]]));
        return await File.ReadAllBytesAsync(folder["decoded"]);
    }

    /// <summary>What ffprobe says of its first stream, as "h264,128,72".</summary>
    public static async Task<string> DescribeAsync(byte[] stream, string fields)
    {
        await using var folder = new TempFolder();
        await File.WriteAllBytesAsync(folder["stream"], stream);
        var report = await Shell.RunAsync(
            "ffprobe", "-v", "error", "-show_entries", $"stream={fields}", "-of", "csv=p=0", folder["stream"]);
        return report.Split('\n')[0].TrimEnd(',');
    }

    private static async Task<Track> TrackAsync(LadaClient client, string address)
    {
        var text = await client.GetStringAsync(address);
        Assert.EndsWith("#EXT-X-ENDLIST\n", text);
        var lengths = Length().Matches(text).Select(match => double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
        var initialization = Attribute().Match(text) is { Success: true } map ? Resolve(address, map.Groups[1].Value) : null;
        return new Track(address, initialization, [.. AddressesIn(text).Select(segment => Resolve(address, segment))], [.. lengths]);
    }

    private static IEnumerable<string> AddressesIn(string playlist) => playlist.Split('\n').Where(line => line is [not '#', ..]);

    private static string Resolve(string playlist, string address) => new Uri(new Uri($"http://lada{playlist}"), address).PathAndQuery;

    [GeneratedRegex("URI=\"([^\"]*)\"")]
    private static partial Regex Attribute();

    [GeneratedRegex("#EXTINF:([0-9.]+),")]
    private static partial Regex Length();
}
