using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>The info.json files of channels and playlists. They change, so Lada marks its own, and rewrites no other.</summary>
internal sealed class ListFiles(ArchiveWriter writer, ArchivedVideos archived, FolderScan scan)
{
    private const string Mark = "_written_by";

    private static readonly string[] Kept =
    [
        "_type", "id", "title", "description", "channel", "channel_id", "channel_url", "channel_follower_count", "uploader", "uploader_id",
        "extractor", "extractor_key", "webpage_url", "thumbnails",
    ];

    /// <summary>Null if the list is no channel.</summary>
    public static FoundChannel? ChannelOf(JsonElement list) =>
        Listing.IsList(list) && list.Field("id").Line() is not null ? VideoFiles.Read(Summary(list)).ToChannel() : null;

    /// <summary>What a list says of itself, without its entries.</summary>
    public static JsonElement Summary(JsonElement list) => JsonElement.Parse(VideoFiles.InfoJsonOf(JsonSerializer.SerializeToElement(
        Kept.Where(name => list.Field(name).ValueKind != JsonValueKind.Undefined).ToDictionary(name => name, name => list.Field(name)))));

    /// <summary>The path that Lada's files about a list begin with: its id, unless someone else's files have that name.</summary>
    public static string StemIn(string realFolder, string id)
    {
        var plain = Path.Join(realFolder, id);
        return VideoFiles.Beside(realFolder, id).Count == 0 || ReadOwn(plain) is not null ? plain : $"{plain}.lada";
    }

    public static void Write(string stem, JsonObject info)
    {
        info[Mark] = "lada";
        if (!JsonNode.DeepEquals(info, ReadOwn(stem)))
        {
            ArchiveWriter.Publish(Encoding.UTF8.GetBytes(info.ToJsonString()), stem + VideoNames.InfoJsonEnding, replace: true);
        }
    }

    /// <summary>A video that has left the playlist stays in it here, if the archive has it.</summary>
    /// <param name="root">That of the library to write to.</param>
    public async Task KeepPlaylistAsync(Listing listing, string root, CancellationToken cancel)
    {
        if (listing.Head.Field("id").Line() is null)
        {
            return;
        }

        var summary = Summary(listing.Head);
        var playlist = VideoFiles.Read(summary).ToPlaylist();
        var folder = $"{root}/{playlist.Channel?.Id ?? "playlists"}";
        var stem = StemIn(await writer.OpenFolderAsync(folder), playlist.Id);

        var entries = listing.Videos.FindAll(video => video.Id is not null);
        var listed = entries.Select(video => video.Id).ToHashSet();
        var before = JsonSerializer.SerializeToElement(ReadOwn(stem)).Field("entries").Items()
            .Select(entry => RemoteVideo.From(entry, YoutubeLink.WatchAddress("")))
            .ToList();
        var stayers = await archived.AmongAsync(before.FindAll(video => !listed.Contains(video.Id)), countsMissing: true);
        foreach (var (place, video) in before.Index().Where(former => stayers.Contains(former.Item)))
        {
            entries.Insert(Math.Min(place, entries.Count), video);
        }

        var info = JsonObject.Create(summary)!;
        info.Remove("thumbnails");
        info["entries"] = JsonSerializer.SerializeToNode(
            entries.Select(video => new { id = video.Id, title = video.Title, ie_key = video.Site, channel_id = video.ChannelId }));
        Write(stem, info);
        await scan.RunAsync(folder, cancel);
    }

    /// <summary>Null unless Lada has written the info.json of this name.</summary>
    public static JsonObject? ReadOwn(string stem)
    {
        try
        {
            return JsonNode.Parse(File.ReadAllBytes(stem + VideoNames.InfoJsonEnding)) is JsonObject info && info.ContainsKey(Mark)
                ? info
                : null;
        }
        catch (Exception failure) when (failure is FileNotFoundException or JsonException or ArgumentException)
        {
            return null;
        }
    }
}
