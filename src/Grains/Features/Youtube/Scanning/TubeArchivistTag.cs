using System.Text;
using System.Text.Json;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>Reads the JSON that Tube Archivist embeds in its MP4 files.</summary>
internal static class TubeArchivistTag
{
    /// <summary>The facts with what the tag says in their place. A tag that names no video changes nothing.</summary>
    public static VideoFacts Apply(string? json, VideoFacts facts)
    {
        var tag = json is null ? default : InfoJson.ParseWhole(Encoding.UTF8.GetBytes(json)) ?? default;
        var video = tag.Field("video");
        if (video.Field("youtube_id").Line() is not { } id || !YoutubeLink.IsVideoId(id))
        {
            return facts;
        }

        var stats = video.Field("stats");
        var tags = InfoJsonMeaning.TagsOf(video.Field("tags"));
        return facts with
        {
            Id = id,
            IdSource = IdSource.Certain,
            Title = video.Field("title").Line() ?? facts.Title,
            Channel = ChannelOf(video.Field("channel")) ?? facts.Channel,
            Published = PublishedOf(video.Field("published")) ?? facts.Published,
            Downloaded = InfoJsonMeaning.MomentOf(video.Field("date_downloaded")),
            Views = (long)(stats.Field("view_count").Number() ?? 0),
            Details = facts.Details with
            {
                Description = Prose.Paragraphs(video.Field("description").Text()) ?? facts.Details.Description,
                SourceUrl = YoutubeLink.WatchAddress(id).AbsoluteUri,
                Likes = (long?)stats.Field("like_count").Number(),
                Tags = tags.Count > 0 ? tags : facts.Details.Tags,
            },
            Playlist = tag.Field("playlists").Items()
                .Select(playlist => PlaylistOf(playlist, id))
                .FirstOrDefault(playlist => playlist is not null),
        };
    }

    // Older versions write the day, and newer ones the second.
    private static DateTime? PublishedOf(JsonElement published) => published.ValueKind == JsonValueKind.Number
        ? InfoJsonMeaning.MomentOf(published)
        : InfoJsonMeaning.DayOf(published.Text());

    private static Owner? ChannelOf(JsonElement channel) => channel.Field("channel_id").Line() is { } id
        ? new Owner(Ids.From(id), channel.Field("channel_name").Line())
        {
            Description = Prose.Paragraphs(channel.Field("channel_description").Text()),
        }
        : null;

    private static FoundPlaylist? PlaylistOf(JsonElement playlist, string video)
    {
        if (playlist.Field("playlist_id").Line() is not { } id)
        {
            return null;
        }

        var entries = playlist.Field("playlist_entries").Items();
        var position = 1 + entries.TakeWhile(entry => entry.Field("youtube_id").Line() != video).Count();
        var owner = playlist.Field("playlist_channel_id").Line() is { } channel
            ? new Owner(Ids.From(channel), playlist.Field("playlist_channel").Line())
            : null;
        var title = playlist.Field("playlist_name").Line() ?? id;
        return new FoundPlaylist(Ids.From(id), title, Description: null, owner, [(video, position)]);
    }
}
