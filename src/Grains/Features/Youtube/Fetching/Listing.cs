using System.Text.Json;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>One run of videos: a playlist, or a tab of a channel.</summary>
/// <param name="Length">With the entries that are no videos.</param>
internal sealed record Tab(bool IsNewestFirst, int Length, List<RemoteVideo> Videos)
{
    /// <summary>The last part of its address, such as "videos".</summary>
    public string? Name { get; init; }

    /// <summary>How many of its entries are lists themselves.</summary>
    public int InnerLists { get; init; }

    /// <summary>The entries that it calls private or deleted.</summary>
    public List<RemoteVideo> Withdrawn { get; init; } = [];
}

/// <summary>What yt-dlp lists at an address. A channel's entries are its tabs: lists inside the answer, or only their addresses.</summary>
/// <param name="Unread">Lists that it only names.</param>
internal sealed partial record Listing(JsonElement Head, List<Tab> Tabs, List<Uri> Unread)
{
    private const int DeepestNesting = 2;

    public List<RemoteVideo> Videos => [.. Tabs.SelectMany(tab => tab.Videos).DistinctBy(video => video.Key)];

    /// <summary>It has no entry at all, not even a private video. The entries of a channel's own list are only its tabs.</summary>
    public bool IsEmpty => Unread.Count == 0 && Tabs.TrueForAll(tab => tab.Length == tab.InnerLists);

    /// <summary>YouTube shows a channel's tab of videos only if that has some, whatever its other tabs hold.</summary>
    public bool LooksUnread => IsEmpty || Tabs.Exists(tab => tab is { Name: "videos", Length: 0 });

    public static bool IsList(JsonElement json) => json.Field("_type").Text() is "playlist" or "multi_video";

    /// <summary>True if yt-dlp's answer has the id of this archived video, which may have got an ending to tell it from another.</summary>
    public static bool HasIdOf(JsonElement json, string video) =>
        json.Field("id").Line() is { } id && video.StartsWith(Ids.From(id), StringComparison.Ordinal);

    /// <summary>With the lists inside it.</summary>
    public static async Task<Listing> FetchAsync(YtDlp ytDlp, Uri url, int? newest)
    {
        var listing = await ytDlp.ListAsync(url, newest);
        var (visited, unread) = (new HashSet<Uri> { url }, listing.Unread);
        for (var depth = 0; depth < DeepestNesting; depth++)
        {
            var deeper = new List<Uri>();
            foreach (var inner in unread.Where(visited.Add))
            {
                var part = await ytDlp.ListAsync(inner, newest);
                listing.Tabs.AddRange(part.Tabs);
                deeper.AddRange(part.Unread);
            }

            unread = deeper;
        }

        return listing with { Unread = [] };
    }

    public static Listing Read(JsonElement answer, Uri url)
    {
        var listing = new Listing(answer, [], []);
        if (IsList(answer))
        {
            listing.Add(answer, url);
        }
        else
        {
            listing.Tabs.Add(new Tab(IsNewestFirst: false, 1, [RemoteVideo.From(answer, url)]));
        }

        return listing;
    }

    private void Add(JsonElement list, Uri asked)
    {
        var url = WebAddresses.Parse(list.Field("webpage_url").Text()) ?? asked;
        var videos = new List<RemoteVideo>();
        var withdrawn = new List<RemoteVideo>();
        var innerLists = 0;
        var entries = list.Field("entries").Items().ToList();
        foreach (var (i, entry) in entries.Index().Where(entry => entry.Item.ValueKind == JsonValueKind.Object))
        {
            var isReference = entry.Field("_type").Text() is "url" or "url_transparent";
            var own = isReference ? AddressOf(entry) : WebAddresses.Parse(entry.Field("webpage_url").Text());
            if (IsList(entry))
            {
                innerLists++;
                Add(entry, url);
            }
            else if (isReference && own is not null && NamesAList(entry, own, list))
            {
                innerLists++;
                Unread.Add(own);
            }
            else if (entry.Field("title").Text() is "[Private video]" or "[Deleted video]")
            {
                withdrawn.Add(RemoteVideo.From(entry, own ?? url) with { Title = null });
            }
            else
            {
                var video =
                    own is null || own == url
                        ? RemoteVideo.From(entry, url, item: i + 1)
                        : RemoteVideo.From(entry, own, tab: url.Segments[^1]);
                videos.Add(video with { ChannelId = video.ChannelId ?? list.Field("channel_id").Line() });
            }
        }

        var name = url.Segments[^1].TrimEnd('/');
        var isChannel = ListFiles.ChannelOf(list) is not null;
        Tabs.Add(new Tab(IsNewestFirst: isChannel, entries.Count, videos) { Name = name, InnerLists = innerLists, Withdrawn = withdrawn });
    }

    // Older lists give a YouTube video's id in place of its address.
    private static Uri? AddressOf(JsonElement entry) => WebAddresses.Parse(entry.Field("url").Text())
        ?? (entry.Field("ie_key").Text() == "Youtube" && entry.Field("id").Line() is { } id ? YoutubeLink.WatchAddress(id) : null);

    // One that passes for a video here is found out when its turn comes.
    private static bool NamesAList(JsonElement entry, Uri url, JsonElement parent) =>
        ListExtractor().IsMatch(entry.Field("ie_key").Text() ?? "")
        || (entry.Field("id").Line() is { } id && (id == parent.Field("id").Line() || YoutubeLink.IsChannelId(id)))
        || url.Segments[^1].TrimEnd('/') is "videos" or "shorts" or "streams" or "playlist" or "playlists";

    [GeneratedRegex("(Tab|Playlist|Channel|User|Album|Series|Season|Collection)$")]
    private static partial Regex ListExtractor();
}
