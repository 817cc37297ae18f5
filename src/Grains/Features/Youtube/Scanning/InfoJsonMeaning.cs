using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>What the fields of an info.json mean, over the years of youtube-dl and yt-dlp.</summary>
internal static partial class InfoJsonMeaning
{
    private const int MostTags = 100;
    private const double Year2100 = 4_102_444_800;

    /// <summary>True for a channel or a playlist. Older files have no "_type".</summary>
    public static bool IsList(this InfoJson info) => info["_type"].Text() switch
    {
        "playlist" or "multi_video" => true,
        "video" => false,
        _ => info["entries"].ValueKind == JsonValueKind.Array
            || info["extractor"].Text() is "youtube:tab" or "youtube:playlist" or "youtube:channel" or "youtube:user",
    };

    public static VideoFacts ToVideo(this InfoJson info)
    {
        var id = Ids.From(info["id"].Line()!);
        var languages = info["requested_formats"].Items()
            .Where(format => format.Field("acodec").Text() != "none")
            .Select(format => format.Field("language").Line());
        return new VideoFacts
        {
            Id = id,
            Origin = OriginOf(info),
            Described = true,
            Title = info["title"].Line() ?? info["fulltitle"].Line() ?? id,
            Channel = OwnerOf(info),
            Published = PublishedOf(info),
            Downloaded = MomentOf(info["epoch"]),
            Duration = info["duration"].Number(Chapter.LongestDuration) ?? 0,
            Views = (long)(info["view_count"].Number() ?? 0),
            Width = (int)(info["width"].Number(int.MaxValue) ?? 0),
            Height = (int)(info["height"].Number(int.MaxValue) ?? 0),
            AudioOnly = info["vcodec"].Text() == "none",
            Details = new VideoDetails(
                Prose.Paragraphs(info["description"].Text()),
                WebAddress(info["webpage_url"].Line()),
                (long?)info["like_count"].Number(),
                TagsOf(info["tags"]),
                Chapter.ListFrom(info["chapters"].Items().Select(chapter => (chapter.Field("start_time"), chapter.Field("title")))),
                [.. languages.OfType<string>().Distinct()],
                Subtitles: [])
            {
                Removal = MomentOf(info[InfoJson.RemovedAt]) is { } at ? new Removal(at, info[InfoJson.RemovedBecause].Line()) : null,
            },
            Playlist = SourcePlaylistOf(info, id),
        };
    }

    /// <summary>Null if the list is a playlist.</summary>
    public static FoundChannel? ToChannel(this InfoJson info)
    {
        var id = info["id"].Line()!;
        var url = info["webpage_url"].Line() ?? "";
        if (!NamesAChannel(id, info) && !(ChannelAddress().IsMatch(url) && !url.Contains("list=", StringComparison.Ordinal)))
        {
            return null;
        }

        var owner = OwnerOf(info) ?? new Owner(Ids.From(id), null);
        return new FoundChannel(
            owner.Id,
            owner.Title ?? WithoutTab(info["title"].Line() ?? id),
            Prose.Paragraphs(info["description"].Text()),
            info["uploader_id"].Line() is ['@', ..] handle ? handle : null,
            (long?)info["channel_follower_count"].Number());
    }

    public static FoundPlaylist ToPlaylist(this InfoJson info)
    {
        var id = info["id"].Line()!;
        var videos = info["entries"].Items()
            .Where(entry => entry.Field("_type").Text() != "playlist" && entry.Field("ie_key").Text() != "YoutubeTab")
            .Select(entry => entry.Field("id").Line())
            .OfType<string>();
        return new FoundPlaylist(
            Ids.From(id),
            info["title"].Line() ?? id,
            Prose.Paragraphs(info["description"].Text()),
            OwnerOf(info),
            [.. videos.Distinct().Select((video, i) => (Ids.From(video), i + 1))]);
    }

    public static List<string> TagsOf(JsonElement tags) =>
        [.. tags.Items().Select(tag => tag.Line()).OfType<string>().Distinct().Take(MostTags)];

    /// <summary>"Name" for "Name - Videos".</summary>
    public static string WithoutTab(string title) => TabSuffix().Replace(title, "");

    /// <summary>Reads "20190405" and "2019-04-05", with anything after it.</summary>
    public static DateTime? DayOf(string? text) =>
        text?.Replace("-", "", StringComparison.Ordinal) is { Length: >= 8 } digits
        && DateTime.TryParseExact(digits.AsSpan(0, 8), "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
        && day.Year > 1800
            ? DateTime.SpecifyKind(day, DateTimeKind.Utc)
            : null;

    public static DateTime? MomentOf(JsonElement seconds) =>
        seconds.Number(Year2100) is > 0 and var number ? DateTime.UnixEpoch.AddSeconds(Math.Floor(number)) : null;

    /// <summary>"youtube" for the extractor "youtube:tab".</summary>
    public static string? SiteNamed(string? extractor) =>
        FirstWord().Match(extractor ?? "") is { Success: true } site ? site.Value.ToLowerInvariant() : null;

    /// <summary>The address if it is safe to link to, with no user name or password in it.</summary>
    public static string? WebAddress(string? text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" && url.UserInfo.Length == 0
            ? text
            : null;

    // "uploader_id" has been a user name, a channel id and a handle, so it only stands in for an absent "channel_id".
    private static Owner? OwnerOf(InfoJson info)
    {
        var title = info["channel"].Line() ?? info["uploader"].Line() ?? info["artist"].Line();
        var uploader = info["uploader_id"].Line();
        var id = info["channel_id"].Line()
            ?? (YoutubeLink.IsChannelId(uploader) ? uploader : null)
            ?? ((uploader ?? title) is { } name ? $"{SiteOf(info) ?? "site"}-{name}" : null);
        return id is null ? null : new Owner(Ids.From(id), title);
    }

    private static string? SiteOf(InfoJson info) => SiteNamed(info["extractor"].Text() ?? info["extractor_key"].Text());

    // With no extractor for a site, the id is just the last part of the address: "video", "index", "master".
    private static string? OriginOf(InfoJson info) =>
        SiteOf(info) is "generic" or "html5" ? $"page:{Digest.Of(info["webpage_url"].Text() ?? "")}" : SiteOf(info);

    // The time of day orders the videos of one day, but only the date is always there and always meant.
    private static DateTime? PublishedOf(InfoJson info)
    {
        var day = DayOf(info["upload_date"].Text()) ?? DayOf(info["release_date"].Text());
        var moment = MomentOf(info["timestamp"]);
        return day is null || moment?.Date == day ? moment : day;
    }

    // Downloading a channel, or a search, also fills these fields.
    private static FoundPlaylist? SourcePlaylistOf(InfoJson info, string videoId)
    {
        var title = info["playlist_title"].Line() ?? info["playlist"].Line();
        if (info["playlist_id"].Line() is not { } id || NamesAChannel(id, info) || (id == title && SiteOf(info) == "youtube"))
        {
            return null;
        }

        var ownerTitle = info["playlist_channel"].Line() ?? info["playlist_uploader"].Line();
        var owner = info["playlist_channel_id"].Line() is { } ownerId ? new Owner(Ids.From(ownerId), ownerTitle)
            : OwnerOf(info) is { } uploader && ownerTitle is not null && uploader.Title == ownerTitle ? uploader
            : null;
        var position = (int)(info["playlist_index"].Number(int.MaxValue) ?? int.MaxValue);
        return new FoundPlaylist(Ids.From(id), title ?? id, null, owner, [(videoId, position)]);
    }

    // "UU…" is the list of all uploads of the channel "UC…".
    private static bool NamesAChannel(string id, InfoJson info) =>
        id == info["channel_id"].Line() || id == info["uploader_id"].Line() || id.StartsWith('@')
        || YoutubeLink.IsChannelId(id) || (id.StartsWith("UU", StringComparison.Ordinal) && YoutubeLink.IsChannelId("UC" + id[2..]));

    [GeneratedRegex(@"youtube\.com/(channel/|c/|user/|@)")]
    private static partial Regex ChannelAddress();

    [GeneratedRegex(" - (Videos|Shorts|Live|Streams|Home|Playlists)$")]
    private static partial Regex TabSuffix();

    [GeneratedRegex("[A-Za-z0-9]{1,40}")]
    private static partial Regex FirstWord();
}
