using System.Text.Json;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>A video as a list, or yt-dlp's whole description, has it. A list leaves much unknown, which is null.</summary>
/// <param name="Item">Its place in the page at the address, if it has no address of its own.</param>
internal sealed record RemoteVideo(Uri Url, int? Item, string? Id, string? Title)
{
    private const double LongestGuessedShort = 60;

    public string? Site { get; init; }

    public string? ChannelId { get; init; }

    public double? Duration { get; init; }

    /// <summary>A list's "2 years ago" is rounded down, so the video is at least this old.</summary>
    public DateOnly? Published { get; init; }

    public bool IsShort { get; init; }

    public bool IsStream { get; init; }

    /// <summary>Announced, on air, or just over and not yet whole.</summary>
    public bool IsUnfinished { get; init; }

    public bool IsMembersOnly { get; init; }

    /// <summary>The site shows it only to some, such as members or those who have signed in.</summary>
    public bool IsRestricted { get; init; }

    public DateTimeOffset? BeginsAt { get; init; }

    /// <summary>The same for each list that has it.</summary>
    public string Key => YoutubeLink.Parse(Url.AbsoluteUri) is { Kind: LinkKind.Video } link
        ? link.Id
        : Secrets.WithoutLogin(Url.AbsoluteUri) + (Item is null ? "" : $" {Id ?? $"{Item}"}");

    /// <param name="tab">The last part of its list's address, such as "shorts".</param>
    public static RemoteVideo From(JsonElement json, Uri url, int? item = null, string? tab = null)
    {
        var (status, type, duration) = (json.Field("live_status").Text(), json.Field("media_type").Text(), json.Field("duration").Number());
        var site = InfoJsonMeaning.SiteNamed(json.Field("extractor").Text() ?? json.Field("ie_key").Text());
        var isUnfinished = status is "is_live" or "is_upcoming" or "post_live" || json.Field("is_live").ValueKind == JsonValueKind.True;
        var looksShort =
            type is null
            && site == "youtube"
            && duration <= LongestGuessedShort
            && json.Field("height").Number() > json.Field("width").Number();
        var published = InfoJsonMeaning.DayOf(json.Field("upload_date").Text()) ?? InfoJsonMeaning.MomentOf(json.Field("timestamp"));
        return new RemoteVideo(url, item, json.Field("id").Line(), json.Field("title").Line())
        {
            Site = site,
            ChannelId = json.Field("channel_id").Line(),
            Duration = duration > 0 ? duration : null,
            Published = published is { } day ? DateOnly.FromDateTime(day) : null,
            IsShort = type == "short" || tab == "shorts" || url.AbsolutePath.Contains("/shorts/", StringComparison.Ordinal) || looksShort,
            IsStream = isUnfinished || status == "was_live" || json.Field("was_live").ValueKind == JsonValueKind.True || tab == "streams",
            IsUnfinished = isUnfinished,
            IsMembersOnly = json.Field("availability").Text() == "subscriber_only",
            IsRestricted = json.Field("availability").Text() is "subscriber_only" or "premium_only" or "needs_auth" or "private",
            BeginsAt = InfoJsonMeaning.MomentOf(json.Field("release_timestamp")),
        };
    }
}
