using System.ComponentModel;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;

namespace Lada.Web.Library.Items;

// These shapes are promised to scripts, so they are kept apart from the records that pages use. What is unknown is null.
internal class ApiItem(Item item)
{
    public string Item => item.Id;

    [Description("video, episode, lecture, movie, disc, podcastEpisode, audiobook, track or photo.")]
    public string Kind => item.Kind;

    public string Title => item.Title;

    [Description("The id of its channel, series, course or album, or the folder of its podcast or photo album.")]
    public string? Parent => item.Parent is "" ? null : item.Parent;

    [Description("In seconds.")]
    public double? Duration => item.Duration > 0 ? item.Duration : null;

    public bool Missing => item.Missing;

    [Description("Where the caller has stopped, in seconds. It is 0 unless the item is under way.")]
    public double Position => item.State.Position;

    public bool Watched => item.State.Watched;

    public bool Favorite => item.State.Favorite;

    [Description("How often the caller has played it to its end.")]
    public int PlayCount => item.State.PlayCount;

    public DateTime? StartedAt => item.State.StartedAt;

    public DateTime? PlayedAt => item.State.PlayedAt;

    public DateTime? FinishedAt => item.State.FinishedAt;

    public DateTime? WatchedAt => item.State is { Watched: true, MarkedAt.Year: > 1970 } ? item.State.MarkedAt : null;

    public DateTime? FavoriteAt => item.State.Favorite ? item.State.FavoredAt : null;
}

internal sealed class ApiItemInFull(ItemView view) : ApiItem(view.Item)
{
    public List<string> Tags => view.Tags;

    public List<ApiItemFile> Files => view.Files.ConvertAll(file => new ApiItemFile(file));

    public List<ApiSubtitle> Subtitles => ItemSubtitles.Of(view);
}

internal sealed class ApiItemFile(ItemFile file)
{
    [Description("Below /data/.")]
    public string Path => file.Path;

    public long Size => file.Size;

    [Description("Null until it is known.")]
    public string? Sha256 => file.Sha256;

    public bool Missing => file.Missing;

    [Description("False for the user's own files, and where that is unknown.")]
    public bool MadeByLada => file.IsMadeByLada;

    [Description("The id of the source that Lada has made it for.")]
    public string? Source => file.Source;

    public List<ApiStream> Streams => file.Streams.ConvertAll(stream => new ApiStream(stream));

    public List<Chapter> Chapters => file.Chapters;
}

internal sealed class ApiStream(MediaStream stream)
{
    [Description("Its place in the file, as ffmpeg counts it.")]
    public int Index => stream.Index;

    public StreamKind Kind => stream.Kind;

    [Description("By ffmpeg's name.")]
    public string Codec => stream.Codec;

    public string? Language => stream.Language;

    public string? Title => stream.Title;

    public int? Width => stream.Width > 0 ? stream.Width : null;

    public int? Height => stream.Height > 0 ? stream.Height : null;

    public int? Channels => stream.Channels > 0 ? stream.Channels : null;

    public bool Hdr => stream.IsHdr;

    public bool Default => stream.IsDefault;

    public bool Forced => stream.IsForced;
}

/// <param name="Url">It answers with WebVTT. Null for a track of pictures.</param>
internal sealed record ApiSubtitle(string? Language, string? Title, bool Forced, string? Url);
