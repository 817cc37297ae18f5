using System.Runtime.InteropServices;
using System.Text;
using Lada.Tests.Support;

namespace Lada.Benchmarks;

internal sealed record GeneratedChannel(string Id, string Title, string Boilerplate, string[] Videos);

/// <summary>
/// Writes youtube/{channel}/{id}.mkv, .webp and .info.json, the same for the same arguments. Within a channel the
/// videos and thumbnails are hard links to one file each, so only the info.json files take space.
/// </summary>
internal static class ArchiveGenerator
{
    public static async Task<List<GeneratedChannel>> WriteAsync(string youtube, int videos, int channelCount, bool isRealSized)
    {
        await using var samples = new TempFolder();
        string[] source = ["ffmpeg", "-v", "error", "-f", "lavfi", "-i", "testsrc2=size=320x180:rate=5:duration=2"];
        await Shell.RunAsync([.. source, samples["sample.mkv"]]);
        await Shell.RunAsync([.. source, "-frames:v", "1", samples["sample.webp"]]);

        var channels = Invent(videos, channelCount);
        Parallel.For(0, channels.Count, number =>
        {
            var (channel, random) = (channels[number], new Random(number));
            var folder = Directory.CreateDirectory(Path.Join(youtube, channel.Id)).FullName;
            var first = Path.Join(folder, channel.Videos[0]);
            foreach (var id in channel.Videos)
            {
                var stem = Path.Join(folder, id);
                File.WriteAllBytes(
                    stem + ".info.json",
                    InfoJsonWriter.Write(random, id, channel, random.GetItems(channel.Videos, 1)[0], isRealSized));
                foreach (var extension in new[] { ".mkv", ".webp" })
                {
                    if (stem == first
                        || Link(Encoding.UTF8.GetBytes($"{first}{extension}\0"), Encoding.UTF8.GetBytes($"{stem}{extension}\0"))
                            != 0)
                    {
                        File.Copy(samples["sample" + extension], stem + extension, overwrite: true);
                    }
                }
            }
        });
        return channels;
    }

    // A few channels are huge and most are small: of 100,000 videos in 500, the first has some 4,500 and the last 100.
    private static List<GeneratedChannel> Invent(int videos, int count)
    {
        var random = new Random(videos);
        int Before(int channel) => (int)(videos * Math.Sqrt((double)channel / count));
        return
        [
            .. Enumerable.Range(0, count).Select(number => new GeneratedChannel(
                "UC" + Language.Code(random, 22),
                Language.Title(random, 1) + " " + Language.Title(random, 1),
                $"{Language.Title(random, 25)}: https://example.org/{Language.Word(random)}",
                [.. Enumerable.Range(0, Before(number + 1) - Before(number)).Select(_ => Language.Code(random, 11))])),
        ];
    }

    [DllImport("libc", EntryPoint = "link")]
    private static extern int Link(byte[] existing, byte[] added);
}
