using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Lada.Benchmarks;

/// <summary>Writes info.json files in the shape that yt-dlp gives them.</summary>
internal static class InfoJsonWriter
{
    private static readonly JsonSerializerOptions Format = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly string[] CaptionFormats = ["json3", "srv1", "srv2", "srv3", "ttml", "srt", "vtt"];

    /// <param name="isRealSized">Adds the formats and captions that make up nearly all of a real file.</param>
    public static byte[] Write(Random random, string id, GeneratedChannel channel, string linkedVideo, bool isRealSized)
    {
        var duration = random.Next(60, 3_600);
        var chapters = Enumerable.Range(0, random.Next(3) == 0 ? 6 : 0)
            .Select(i => new { StartTime = duration * i / 6, Title = Language.Title(random, 3), EndTime = duration * (i + 1) / 6 })
            .ToList();

        // Half of the files have no captions (50 kB), a fifth a few (130 kB), and the rest every language (530 kB).
        var languages = !isRealSized ? 0 : random.Next(10) switch { < 5 => 0, < 7 => 26, _ => 157 };
        return JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                Id = id,
                Title = Language.Title(random, random.Next(4, 12)),
                Formats = Enumerable.Range(0, isRealSized ? 28 : 0).Select(i => Stream(random, i)),
                Thumbnails = Enumerable.Range(0, isRealSized ? 40 : 0)
                    .Select(i => new { Url = $"https://pictures.invalid/vi/{id}/hq{i}.jpg", Preference = -i, Id = $"{i}" }),
                Description = $"""
                    {Language.Title(random, random.Next(20, 180))}.

                    Before this: https://youtu.be/{linkedVideo}
                    {string.Join('\n', chapters.Select(chapter => $"{chapter.StartTime / 60}:{chapter.StartTime % 60:00} {chapter.Title}"))}

                    {channel.Boilerplate}
                    """,
                ChannelId = channel.Id,
                Duration = duration,
                ViewCount = (int)Math.Pow(10, 2 + (5 * random.NextDouble())),
                WebpageUrl = $"https://www.youtube.com/watch?v={id}",
                Tags = Enumerable.Range(0, random.Next(12)).Select(_ => Language.Word(random)),
                AutomaticCaptions = Enumerable.Range(0, languages)
                    .ToDictionary(i => $"l{i}", i => CaptionFormats.Select(format => Caption(random, format, i))),
                Chapters = chapters,
                Heatmap = Enumerable.Range(0, isRealSized ? 100 : 0).Select(
                    i => new { StartTime = duration * i / 100.0, EndTime = duration * (i + 1) / 100.0, Value = random.NextDouble() }),
                Channel = channel.Title,
                Uploader = channel.Title,
                UploadDate = new DateTime(2010, 1, 1).AddDays(random.Next(6_000)).ToString("yyyyMMdd", CultureInfo.InvariantCulture),
                Extractor = "youtube",
                Width = 1920,
                Height = 1080,
                Vcodec = "vp9",
            },
            Format);
    }

    private static object Stream(Random random, int number) => new
    {
        Asr = (int?)null,
        Filesize = random.Next(),
        FormatId = $"{130 + number}",
        FormatNote = "720p",
        SourcePreference = -1,
        Fps = 30,
        Height = 720,
        Quality = 8.0,
        HasDrm = false,
        Tbr = random.NextDouble() * 2_000,
        Url = $"https://streams.invalid/videoplayback?signature={Language.Code(random, 900)}",
        Width = 1280,
        Language = (string?)null,
        Ext = "webm",
        Vcodec = "vp09.00.31.08",
        Acodec = "none",
        Container = "webm_dash",
        DownloaderOptions = new { HttpChunkSize = 10_485_760 },
        Protocol = "https",
        Resolution = "1280x720",
        HttpHeaders = new
        {
            UserAgent = Language.Code(random, 110),
            Accept = "text/html,application/xhtml+xml,application/xml;q=0.9",
            AcceptLanguage = "en-us,en;q=0.5"
        },
    };

    private static object Caption(Random random, string format, int language) =>
        new
        {
            Ext = format,
            Url = $"https://captions.invalid/timedtext?signature={Language.Code(random, 345)}",
            Name = $"Language {language}",
        };
}
