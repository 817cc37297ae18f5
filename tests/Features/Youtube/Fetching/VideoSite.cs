using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Lada.Tests.Jobs;
using Microsoft.AspNetCore.Http;
using SkiaSharp;

namespace Lada.Tests.Features.Youtube.Fetching;

/// <summary>A site with one channel, shaped like YouTube as yt-dlp sees it. Each video has its picture and sound apart.</summary>
internal sealed class VideoSite : LoopbackSite
{
    public const string Channel = "UCloopbackloopbackloopba";
    public const int PageSize = 35;

    private static readonly string[] Tabs = ["videos", "shorts", "streams"];

    private readonly ConcurrentDictionary<string, Upload> uploads = [];
    private int order;

    public static string YtDlp { get; } = Path.Join(Checkout.Root, "tests/Features/Youtube/Fetching/Plugin/yt-dlp");

    public string ChannelUrl => $"{Address}/channel/{Channel}";

    /// <summary>The videos of each playlist, by its id.</summary>
    public ConcurrentDictionary<string, string[]> Playlists { get; } = [];

    /// <summary>As older versions of yt-dlp list a channel: only the addresses of its tabs.</summary>
    public bool NamesTabsOnly { get; set; }

    /// <summary>As today's channel pages are to an old yt-dlp.</summary>
    public bool ListsNothing { get; set; }

    /// <summary>Ends each list after its first page: "youtube" with an error that has to be asked for, "warning" with a warning.</summary>
    public string? CutsLists { get; set; }

    /// <summary>The real yt-dlp, which says that it is another version.</summary>
    public static string YtDlpClaiming(string version, string path)
    {
        System.IO.File.WriteAllText(path, $"#!/bin/sh\n[ \"$1\" = --version ] && exec echo {version}\nexec '{YtDlp}' \"$@\"\n");
        System.IO.File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        return path;
    }

    public static Task<byte[]> PictureStreamAsync(string size = "160x90") =>
        TestArchive.MediaAsync(".mp4", 2, "-an", "-s", size, "-r", "2", "-preset", "ultrafast");

    /// <summary>Large enough to be cut half-way, as it is noise.</summary>
    public static Task<byte[]> HeavyStreamAsync() =>
        TestArchive.MediaAsync(".mp4", 3, "-an", "-vf", "scale=320:180,noise=alls=100:allf=t", "-qp", "0", "-preset", "ultrafast");

    public static TestLada NewLada() => new() { Settings = { ["LADA_YTDLP"] = YtDlp } };

    public string WatchUrl(string id) => $"{Address}/watch?v={id}";

    /// <param name="fields">Added to its description, or replacing what is there.</param>
    /// <param name="listed">The same for its entry in lists, which has no date.</param>
    public async Task UploadAsync(string id, object? fields = null, object? listed = null, string tab = "videos", params string[] sizes)
    {
        var formats = new JsonArray(
            Format(id, "140", "m4a", await TestArchive.MediaAsync(".m4a"), new { vcodec = "none", acodec = "aac" }));
        foreach (var (i, size) in (sizes is [] ? ["160x90"] : sizes).Index())
        {
            var sides = Array.ConvertAll(size == "heavy" ? ["320", "180"] : size.Split('x'), int.Parse);
            var stream = await (size == "heavy" ? HeavyStreamAsync() : PictureStreamAsync(size));
            formats.Add(
                Format(
                    id,
                    $"{160 + i}",
                    "mp4",
                    stream,
                    new
                    {
                        vcodec = "avc1",
                        acodec = "none",
                        width = sides[0],
                        height = sides[1],
                    }));
        }

        var info = Merge(
            new
            {
                id,
                title = $"Title of {id}",
                channel_id = Channel,
                channel = "Loopback",
                channel_url = ChannelUrl,
                upload_date = "20240506",
                duration = 2,
                formats,
                thumbnail = Serve($"/pictures/{id}.webp", TestArchive.Picture(320, 180, SKColors.Red, SKEncodedImageFormat.Webp)),
            },
            fields);
        Serve($"/watch?v={id}", File("<script>var ytInitialPlayerResponse = {};</script>"u8.ToArray(), type: "text/html"));
        uploads[id] = new Upload(id, Interlocked.Increment(ref order), tab, info, listed);
    }

    /// <summary>From now on asking about the video fails with these words; null ends that.</summary>
    public void Refuse(string id, string? error, string? warning = null) =>
        uploads[id] = uploads[id] with { Error = error, Warning = warning };

    /// <summary>Takes the video out of its channel's lists. Its address still works.</summary>
    public void Unlist(string id) => uploads[id] = uploads[id] with { Tab = "none" };

    /// <summary>A subtitle track, for the field "subtitles" or "automatic_captions".</summary>
    public object[] Track(string name, string cues) =>
        [new { ext = "vtt", url = Serve($"/subtitles/{name}.vtt", Encoding.UTF8.GetBytes($"WEBVTT\n\n{cues}\n")) }];

    /// <returns>The source's id, and the task of its first sync.</returns>
    public async Task<(string Source, string Task)> SubscribeAsync(
        LadaClient admin,
        object? rules = null,
        string? url = null,
        string? schedule = null)
    {
        var source = await admin.CallAsync("POST", "/api/sources", new { kind = "youtube", url = url ?? ChannelUrl, rules, schedule });
        return (source.Text("id")!, source.GetProperty("lastSync").Text("id")!);
    }

    /// <returns>The sync's summary.</returns>
    public static async Task<string> SyncAsync(LadaClient admin, string source, string query = "") =>
        await admin.SuccessOfAsync(await admin.StartAsync($"/api/sources/{source}/sync{query}"));

    protected override Task OtherwiseAsync(HttpContext http)
    {
        var query = http.Request.Query;
        int? page = int.TryParse(query["page"], out var number) ? number : null;
        object? answer = http.Request.Path.Value!.Split('/')[1..] switch
        {
            ["json", "watch"] when uploads.TryGetValue(query["v"]!, out var upload) => upload.Error is { } error
                ? new { error, warning = upload.Warning }
                : upload.Info,
            ["json", "playlist"] when Playlists.TryGetValue(query["list"]!, out var ids) => PlaylistOf(query["list"]!, ids),
            ["json", "channel", Channel] => ChannelOf(tab: null),
            ["json", "channel", Channel, "playlists"] => Merge(
                ChannelOf("playlists"),
                new { entries = Playlists.Keys.Order().Select(ListReference) }),
            ["json", "channel", Channel, var tab] => page is null ? ChannelOf(tab) : PageOf(tab, page.Value),
            _ => null,
        };
        return answer is null ? base.OtherwiseAsync(http) : http.Response.WriteAsync(JsonSerializer.Serialize(answer));
    }

    private static JsonObject Merge(object first, object? second)
    {
        var merged = JsonSerializer.SerializeToNode(first)!.AsObject();
        foreach (var (name, value) in JsonSerializer.SerializeToNode(second ?? new { })!.AsObject())
        {
            merged[name] = value?.DeepClone();
        }

        return merged;
    }

    public JsonObject Format(string id, string name, string ext, byte[] content, object fields) =>
        Merge(new { format_id = name, ext, filesize = content.Length, url = Serve($"/media/{id}/{name}", content) }, fields);

    private JsonObject ChannelOf(string? tab)
    {
        var used = Tabs.Where(name => uploads.Values.Any(upload => upload.Tab == name))
            .Select(name => $"channel/{Channel}/{name}")
            .ToList();
        var channel = new
        {
            _type = "playlist",
            id = Channel,
            title = tab is null ? "Loopback" : $"Loopback - {tab}",
            channel = "Loopback",
            channel_id = Channel,
            description = "All about loops.",
            webpage_url = $"{ChannelUrl}/{tab}".TrimEnd('/'),
            thumbnails = new object[]
            {
                new
                {
                    id = "banner_uncropped",
                    url = Serve("/pictures/banner", TestArchive.Picture(960, 540, SKColors.Blue, SKEncodedImageFormat.Jpeg)),
                },
                new
                {
                    id = "avatar_uncropped",
                    url = Serve("/pictures/avatar", TestArchive.Picture(90, 90, SKColors.Lime, SKEncodedImageFormat.Png)),
                },
            },
        };
        return Merge(
            channel,
            tab == "playlists" ? null
            : tab is not null ? new { pages = $"channel/{Channel}/{tab}?" }
            : NamesTabsOnly ? new { entries = used.Select(path => new { _type = "url", url = $"{Address}/{path}" }) }
            : new { tabs = used });
    }

    private object PageOf(string tab, int page)
    {
        if (CutsLists is not null && page > 0)
        {
            return new { incomplete = CutsLists };
        }

        var rest = uploads
            .Values.Where(upload => upload.Tab == tab && !ListsNothing)
            .OrderByDescending(upload => upload.Order)
            .Skip(page * PageSize)
            .ToList();
        var entries = rest.Take(PageSize).Select(upload => Reference(upload.Id));
        return new { entries, last = rest.Count <= PageSize && CutsLists is null };
    }

    private object PlaylistOf(string id, string[] videos) =>
        new
        {
            _type = "playlist",
            id,
            title = $"List {id}",
            channel_id = Channel,
            channel = "Loopback",
            entries = videos.Select(Reference),
        };

    private object ListReference(string id) => new { _type = "url", id, url = $"{Address}/playlist?list={id}" };

    private JsonObject Reference(string id) =>
        Merge(new { _type = "url", ie_key = "Loopback", id, url = WatchUrl(id), title = uploads[id].Info["title"] }, uploads[id].Listed);

    private sealed record Upload(
        string Id, int Order, string Tab, JsonObject Info, object? Listed, string? Error = null, string? Warning = null);
}
