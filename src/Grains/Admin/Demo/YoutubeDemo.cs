using System.Globalization;
using System.Text;
using System.Text.Json;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Library.SponsorBlock;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;
using SkiaSharp;

namespace Lada.Grains.Admin.Demo;

/// <summary>Writes the demo's channels as yt-dlp would have.</summary>
internal sealed class YoutubeDemo(TimeProvider time) : IDemoPart
{
    private static readonly string[] ChapterTitles = ["Opening", "The idea", "A closer look", "What comes next"];

    public string Root => YoutubeScanner.Root;

    public async Task WriteAsync(string folder, CancellationToken cancel)
    {
        foreach (var channel in DemoCatalogue.Channels)
        {
            WriteChannel(Path.Join(folder, IdOf(channel)), channel);
        }

        WriteSponsors(folder);
        var videos = DemoCatalogue.Channels.SelectMany(channel => channel.Videos.Select((_, index) => (channel, index)));
        await Parallel.ForEachAsync(videos, cancel, async (video, token) =>
            await WriteVideoAsync(Path.Join(folder, IdOf(video.channel)), video.channel, video.index, token));
    }

    private static void WriteSponsors(string folder)
    {
        var rows = DemoCatalogue.Channels.Take(3).Select(channel => $"{IdOf(channel.Videos[1])},5,20,3,sponsor,skip\n");
        var csv = "videoID,startTime,endTime,votes,category,actionType\n" + string.Concat(rows);
        WholeFile.Write(Path.Join(folder, SponsorImporter.FileName), Encoding.UTF8.GetBytes(csv));
    }

    private static void WriteChannel(string folder, DemoChannel channel)
    {
        var stem = Path.Join(folder, IdOf(channel));
        WriteInfo(
            stem,
            new
            {
                Id = IdOf(channel),
                ChannelId = IdOf(channel),
                Channel = channel.Title,
                UploaderId = HandleOf(channel),
                Description = channel.About,
                Extractor = "youtube:tab",
            });
        DemoMedia.WritePicture(stem + ".jpg", channel.Scene, (int)channel.Scene + 14, new SKSizeI(400, 400));
        DemoMedia.WritePicture(stem + ".banner_uncropped.jpg", channel.Scene, (int)channel.Scene, new SKSizeI(1920, 1080));
        if (channel.Playlist is { } title)
        {
            var id = "PL" + Digest.Of(title);
            WriteInfo(Path.Join(folder, id), new
            {
                Id = id,
                Title = title,
                Description = $"The videos of {channel.Title} that build on one another, in order.",
                ChannelId = IdOf(channel),
                Channel = channel.Title,
                Extractor = "youtube:tab",
                Entries = channel.Videos.Take(4).Select(video => new { Id = IdOf(video) }),
            });
        }
    }

    private async Task WriteVideoAsync(string folder, DemoChannel channel, int index, CancellationToken cancel)
    {
        var video = channel.Videos[index];
        var seed = (index * 5) + ((int)channel.Scene * 3);
        var seconds = video.Shape is DemoShape.Large or DemoShape.Upright or DemoShape.Sound ? 58 : 70 + (seed * 37 % 170);
        var stem = Path.Join(folder, video.Shape == DemoShape.NoInfoJson ? $"{video.Title} [{IdOf(video)}]" : IdOf(video));
        var size = video.Shape switch
        {
            DemoShape.Large => new SKSizeI(3840, 2160),
            DemoShape.Upright => new SKSizeI(360, 640),
            _ => new SKSizeI(640, 360),
        };

        await (video.Shape == DemoShape.Sound
            ? DemoMedia.WriteSoundAsync(stem + ".m4a", seed, seconds, cancel)
            : DemoMedia.WriteVideoAsync(stem + ".mkv", channel.Scene, seed, size, seconds, cancel));
        if (video.Shape == DemoShape.Large)
        {
            await DemoMedia.WriteVideoAsync(stem + ".1080p.mkv", channel.Scene, seed, new SKSizeI(1920, 1080), seconds, cancel);
        }

        if (video.Shape is DemoShape.Plain or DemoShape.Large)
        {
            DemoMedia.WritePicture(
                stem + (index % 2 == 0 ? ".webp" : ".jpg"),
                channel.Scene,
                seed,
                new SKSizeI(1280, 720),
                video.Caption);
        }

        var published = time.GetUtcNow().UtcDateTime.AddDays(-2 - (index * 23) - ((int)channel.Scene * 4));
        if (video.Shape == DemoShape.NoInfoJson)
        {
            File.SetLastWriteTimeUtc(stem + ".mkv", published);
        }
        else
        {
            WriteInfo(stem, Describe(channel, index, published, seconds, size));
            WriteSubtitles(stem, channel, video);
            WriteWatchPage(stem, channel, index, seconds);
        }

        // A channel's oldest plain video is gone from its site, so that "Only here" has something to show.
        if (video == channel.Videos.LastOrDefault(other => other.Shape == DemoShape.Plain))
        {
            WriteRemoval(stem, video);
        }
    }

    private void WriteRemoval(string stem, DemoVideo video)
    {
        var note = new Dictionary<string, object>
        {
            ["id"] = IdOf(video),
            [InfoJson.RemovedAt] = time.GetUtcNow().AddDays(-1).ToUnixTimeSeconds(),
            [InfoJson.RemovedBecause] = "This video has been removed by the uploader.",
        };
        WholeFile.Write(stem + VideoNames.RefreshedEnding, JsonSerializer.SerializeToUtf8Bytes(note));
    }

    private static void WriteSubtitles(string stem, DemoChannel channel, DemoVideo video)
    {
        string[] lines = [$"Welcome back to {channel.Title}.", $"Today: {video.Title}.", channel.About, "Thank you for watching."];
        var cues = lines.Select((line, i) => $"00:{2 + (i * 12):00}.000 --> 00:{8 + (i * 12):00}.000\n{line}\n\n");
        WholeFile.Write(stem + ".en.vtt", Encoding.UTF8.GetBytes("WEBVTT\n\n" + string.Concat(cues)));
    }

    private static void WriteWatchPage(string stem, DemoChannel channel, int index, int seconds)
    {
        var next = channel.Videos[(index + 1) % channel.Videos.Length];
        object[] targets =
        [
            new
            {
                title = next.Title,
                endpoint = new { watchEndpoint = new { videoId = IdOf(next) } },
                startMs = (seconds - 15) * 1000,
            },
            new
            {
                title = "Notes and maps",
                endpoint = new { urlEndpoint = new { url = "https://example.org/notes" } },
                startMs = (seconds - 10) * 1000,
            },
        ];
        var player = new
        {
            endscreen = new { endscreenRenderer = new { elements = targets.Select(target => new { endscreenElementRenderer = target }) } },
        };
        WholeFile.Write(
            stem + ".html",
            Encoding.UTF8.GetBytes($"<script>var ytInitialPlayerResponse = {JsonSerializer.Serialize(player)};</script>"));
    }

    private static object Describe(DemoChannel channel, int index, DateTime published, int seconds, SKSizeI size)
    {
        var video = channel.Videos[index];
        var next = channel.Videos[(index + 1) % channel.Videos.Length];
        var chapters = ChapterTitles
            .Select((title, i) => new { StartTime = seconds * i / ChapterTitles.Length, Title = title })
            .ToList();
        var bestPart = Timestamps.Format(chapters[2].StartTime);
        return new
        {
            Id = IdOf(video),
            video.Title,
            Description = $"""
                {channel.About} This is a sample that Lada made for its demo; the best part begins at {bestPart}.

                Watch next, “{next.Title}”: https://youtu.be/{IdOf(next)}?t=10
                That link is highlighted because the video is in the archive. This one leads outside: https://example.org/notes
                """,
            ChannelId = IdOf(channel),
            Channel = channel.Title,
            UploadDate = published.ToString("yyyyMMdd", CultureInfo.InvariantCulture),
            Duration = seconds,
            ViewCount = Convert.ToInt32(Digest.Of(video.Title)[..5], 16),
            size.Width,
            size.Height,
            Tags = new[] { channel.Scene.ToString().ToLowerInvariant(), "demo" },
            Chapters = chapters,
            Comments = index % 2 == 0 ? SampleComments(channel, published, bestPart) : null,
            Extractor = channel.Scene == Scene.Curves ? "peertube" : "youtube",
        };
    }

    private static IEnumerable<object> SampleComments(DemoChannel channel, DateTime published, string bestPart)
    {
        const string NoParent = "root";
        var uploader = HandleOf(channel);
        (string Parent, string Author, int Likes, string Text)[] comments =
        [
            (NoParent, uploader, 48, "These comments are samples that Lada made for its demo. None of their authors is real."),
            (NoParent, "@example_viewer", 1_320, $"I keep coming back to {bestPart}. A click on the time plays the video from there."),
            ("1", "@sample_neighbour", 35, "The opening at 0:02 is my favourite."),
            ("2", uploader, 12, "That part took three tries."),
            ("1", "@made_up_fan", 4, "Same here."),
            (NoParent, "@demo_student", 27, "Two questions:\n1. Will there be a second part?\n2. Are there notes to read?"),
            ("5", uploader, 9, "Yes to both. The notes are at https://example.org/notes"),
            (NoParent, "@test_visitor", 0, "Watched it with the whole family."),
        ];
        return comments.Select((comment, id) => new
        {
            Id = $"{id}",
            comment.Parent,
            comment.Author,
            comment.Text,
            Timestamp = new DateTimeOffset(published).AddHours(5 * id).ToUnixTimeSeconds(),
            LikeCount = comment.Likes,
            IsPinned = id == 0,
            IsFavorited = id == 1,
            AuthorIsUploader = comment.Author == uploader,
        });
    }

    private static string HandleOf(DemoChannel channel) => "@" + channel.Title.Replace(" ", "", StringComparison.Ordinal);

    private static void WriteInfo(string stem, object info) =>
        WholeFile.Write(stem + ".info.json", Encoding.UTF8.GetBytes(Sql.ToJson(info)));

    private static string IdOf(DemoChannel channel) => "UCdemo00" + Digest.Of(channel.Title);

    private static string IdOf(DemoVideo video) => "demo" + Digest.Of(video.Title)[..7];
}
