using System.Text.RegularExpressions;
using System.Web;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube;

internal enum LinkKind
{
    Video,
    Channel,
    Playlist,
}

/// <summary>What an address on YouTube points to.</summary>
[GenerateSerializer, Immutable, Alias("youtube-link")]
internal sealed partial record YoutubeLink(LinkKind Kind, string Id, double? Start = null)
{
    public const string Site = "https://www.youtube.com";

    /// <summary>Null for any other address.</summary>
    public static YoutubeLink? Parse(string? address)
    {
        if (!Uri.TryCreate(address, UriKind.Absolute, out var url) || !(IsYoutube(url) || url.Host is "youtu.be" or "www.youtu.be"))
        {
            return null;
        }

        var query = HttpUtility.ParseQueryString(url.Query);
        var start = Timestamps.Parse(
            query["t"] ?? query["start"] ?? HttpUtility.ParseQueryString(url.Fragment.TrimStart('#'))["t"]);
        var link = url.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries) switch
        {
            [var id] when !IsYoutube(url) => new YoutubeLink(LinkKind.Video, id.Split('&')[0], start),
            ["watch"] when query["v"] is { } id => new YoutubeLink(LinkKind.Video, id.Split('?')[0], start),
            ["shorts" or "live" or "embed" or "v", var id] => new YoutubeLink(LinkKind.Video, id, start),
            ["playlist" or "watch"] when query["list"] is { } id => new YoutubeLink(LinkKind.Playlist, id),
            ["channel", var id, ..] => new YoutubeLink(LinkKind.Channel, id),
            _ => null,
        };
        return link is not null && Ids.IsPossible(link.Id) ? link : null;
    }

    /// <summary>The target of YouTube's tracking redirect; any other address as it is.</summary>
    public static string Unwrap(string address) =>
        Uri.TryCreate(address, UriKind.Absolute, out var url)
        && IsYoutube(url)
        && url.AbsolutePath == "/redirect"
        && Uri.TryCreate(HttpUtility.ParseQueryString(url.Query)["q"], UriKind.Absolute, out var target)
        && target.Scheme is "http" or "https"
            ? target.AbsoluteUri
            : address;

    /// <summary>One address for all the ways to write it, with no tracking. It also takes "@handle" and a channel's id.</summary>
    /// <param name="prefersList">What an address that names a video inside a playlist stands for.</param>
    /// <exception cref="FormatException">It is no address.</exception>
    public static Uri Tidy(string? typed, bool prefersList)
    {
        var text = typed?.Trim() ?? "";
        var url = WebAddresses.ParseTyped(text is ['@', _, ..] ? $"{Site}/{text}" : IsChannelId(text) ? $"{Site}/channel/{text}" : text);
        var list = IsYoutube(url) ? HttpUtility.ParseQueryString(url.Query)["list"] : null;
        return Parse(url.AbsoluteUri) switch
        {
            { Kind: LinkKind.Video } video when !prefersList || list is null => WatchAddress(video.Id),
            _ when list is not null => new Uri($"{Site}/playlist?list={Uri.EscapeDataString(list)}"),
            _ when IsYoutube(url) && url.Segments is [_, ['@', ..] or "channel/" or "c/" or "user/", ..] && url.Segments[^1] != "search" =>
                new Uri(Site + url.AbsolutePath.TrimEnd('/')),
            _ => url,
        };
    }

    public static Uri WatchAddress(string id) => new($"{Site}/watch?v={Uri.EscapeDataString(id)}");

    public static Uri ChannelAddress(string id) => new($"{Site}/channel/{id}");

    /// <summary>True for the address of the channel with this id or handle, or of one of its tabs.</summary>
    public static bool NamesChannel(Uri url, string id, string? handle) => Uri.UnescapeDataString(url.AbsolutePath).Split('/') switch
    {
        [_, "channel", var named, ..] => named == id,
        [_, ['@', ..] named, ..] => IsYoutube(url) && named.Equals(handle, StringComparison.OrdinalIgnoreCase),
        _ => false,
    };

    public static bool IsVideoId(string id) =>
        id.Length == 11 && id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');

    public static bool IsYoutubeHost(string host) => WebAddresses.IsInDomain(host, "youtube.com") || host == "www.youtube-nocookie.com";

    public static bool IsChannelId(string? id) => id is not null && ChannelId().IsMatch(id);

    [GeneratedRegex(@"^UC[A-Za-z0-9_-]{22}\z")]
    private static partial Regex ChannelId();

    private static bool IsYoutube(Uri url) => IsYoutubeHost(url.Host);
}
