using System.Text.Json;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Cards;

/// <summary>Reads cards and end screens from a saved watch page, or from one of the API's answers that such a page embeds.</summary>
internal static class WatchPage
{
    public const int LargestFile = 32 << 20;

    /// <summary>For the memory budget: the page, and its JSON once more with an index.</summary>
    public const int MemoryPerByte = 6;

    private const string Site = YoutubeLink.Site;
    private const int MostCards = 100;

    public static bool IsOne(string name) => Path.GetExtension(name).ToLowerInvariant() is ".html" or ".htm";

    public static WatchPageCards Read(ReadOnlySpan<byte> file)
    {
        var page = TextFiles.ToUtf8(file).TrimStart(" \t\r\n"u8);
        var whole = page is [(byte)'{', ..] ? ValueAt(page) : null;
        var player = whole ?? ValueOf(page, "ytInitialPlayerResponse"u8);
        var timed = CardsIn(player ?? default);

        // The second value is the larger, and is read only if the first leaves something open.
        var data = whole ?? (timed.Count > 0 && timed.TrueForAll(HasContent) ? null : ValueOf(page, "ytInitialData"u8));
        if (player is null && data is null)
        {
            return new WatchPageCards([], "it has no player data in a form that Lada knows");
        }

        timed = timed.Count > 0 ? timed : CardsIn(data ?? default);
        var endScreen = (player ?? default).Field("endscreen");
        var elements = endScreen
            .Field("endscreenRenderer")
            .Field("elements")
            .Items()
            .Select(item => item.Field("endscreenElementRenderer"));
        List<InfoCard> cards = [.. Join(timed, ListedIn(data ?? default)).Concat(elements.Select(EndElement)).Take(MostCards)];

        var hasLostCards = timed.Count == 0 && (player ?? default).Field("cards") is { ValueKind: JsonValueKind.Object } holder
            && holder.Field("cardCollectionRenderer").Field("cards").ValueKind != JsonValueKind.Array;
        var fault = hasLostCards || (endScreen.ValueKind == JsonValueKind.Object && !cards.Exists(card => card.IsEndScreen))
            ? "its cards or its end screen have a form that Lada does not know"
            : cards.Count(card => card.Url is null) is > 0 and var blind ? $"Lada cannot tell where {Prose.Count(blind, "card")} would lead"
            : null;
        return new WatchPageCards(
            [.. cards.Where(card => card.Title.Length > 0).OrderBy(card => (card.IsEndScreen, card.Start ?? double.MaxValue))],
            fault);
    }

    // The name is followed by ` = {`, or by `"] = {`. Scripts mention it elsewhere too.
    private static JsonElement? ValueOf(ReadOnlySpan<byte> page, ReadOnlySpan<byte> name)
    {
        while (page.IndexOf(name) is >= 0 and var at)
        {
            page = page[(at + name.Length)..];
            if (page.TrimStart("\"'] \t\r\n"u8) is [(byte)'=', .. var assigned] && assigned.TrimStart(" \t\r\n"u8) is [(byte)'{', ..] json
                && ValueAt(json) is { } value)
            {
                return value;
            }
        }

        return null;
    }

    private static JsonElement? ValueAt(ReadOnlySpan<byte> json)
    {
        try
        {
            var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = 256 });
            return JsonElement.ParseValue(ref reader);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    // Polls lead nowhere, and every newer page has a card for corrections, whether there are any or not.
    private static List<JsonElement> CardsIn(JsonElement answer) =>
    [
        .. answer.Field("cards").Field("cardCollectionRenderer").Field("cards").Items()
            .Select(card => card.Field("cardRenderer"))
            .Where(card => card.Field("content").Field("pollRenderer").ValueKind == JsonValueKind.Undefined)
            .Where(card => First(card.Field("teaser"), "targetId").Text()?.Contains("corrections", StringComparison.Ordinal) != true),
    ];

    private static bool HasContent(JsonElement card) => card.Field("content").ValueKind == JsonValueKind.Object;

    private static List<JsonElement> ListedIn(JsonElement data) =>
        [.. First(data.Field("engagementPanels"), "videoDescriptionInfocardsSectionRenderer").Field("infocards").Items()];

    // Since 2026 a card has only its time and teaser. What it leads to is listed under the description, in the same order.
    private static IEnumerable<InfoCard> Join(List<JsonElement> timed, List<JsonElement> listed)
    {
        var bare = timed.FindAll(card => !HasContent(card));
        var contents = bare.Count == listed.Count
            ? listed
            : bare.ConvertAll(card => listed.Find(content => TitleOf(content) == TeaserOf(card)));
        var joined = bare.Zip(contents, Card).ToList();
        var untimed = bare.Count == timed.Count ? listed.Select(content => Card(default, content)) : [];
        return timed.Where(HasContent).Select(card => Card(card, card.Field("content")))
            .Concat(joined.Where(card => card.Url is not null || listed.Count == 0 || bare.Count == listed.Count))
            .Concat(untimed.Where(card => !joined.Exists(other => (other.Url, other.Title) == (card.Url, card.Title))));
    }

    private static InfoCard Card(JsonElement card, JsonElement content)
    {
        var cue = card.Field("cueRanges").Items().FirstOrDefault();
        var (title, teaser) = (TitleOf(content), TeaserOf(card));
        var isOwnTeaser = title is not null && teaser?.EndsWith(title, StringComparison.Ordinal) == false;
        return Make(isEndScreen: false, cue.Field("startCardActiveMs"), cue.Field("endCardActiveMs"), title ?? teaser, content) with
        {
            Teaser = isOwnTeaser ? teaser : null,
        };
    }

    private static InfoCard EndElement(JsonElement element) =>
        Make(
            isEndScreen: true,
            element.Field("startMs"),
            element.Field("endMs"),
            TextOf(element.Field("title")),
            element.Field("endpoint"));

    private static InfoCard Make(bool isEndScreen, JsonElement startMs, JsonElement endMs, string? title, JsonElement target)
    {
        var (start, end) = (startMs.Number(1e10) / 1000, endMs.Number(1e10) / 1000);
        var url = UrlOf(target);
        var links = new[] { url, VideoUrlOf(First(target, "watchEndpoint")) }.Select(YoutubeLink.Parse).OfType<YoutubeLink>().Distinct();
        return new InfoCard(isEndScreen, start, end > start ? end : null, title ?? url ?? "", Teaser: null, url, [.. links]);
    }

    private static string? UrlOf(JsonElement target)
    {
        var watch = First(target, "watchEndpoint");
        var browse = First(target, "browseEndpoint").Field("browseId").Line();
        var playlist = watch.Field("playlistId").Line() ?? (browse is ['V', 'L', .. var list] ? list : null);
        var address = First(target, "urlEndpoint").Field("url").Text();
        return playlist is not null ? $"{Site}/playlist?list={Uri.EscapeDataString(playlist)}"
            : VideoUrlOf(watch) ?? VideoUrlOf(First(target, "reelWatchEndpoint"))
            ?? (address is not null ? WebAddresses.Parse(YoutubeLink.Unwrap(address is ['/', ..] ? Site + address : address))?.AbsoluteUri
            : browse is not null ? $"{Site}/channel/{Uri.EscapeDataString(browse)}"
            : null);
    }

    private static string? VideoUrlOf(JsonElement watch)
    {
        var start = watch.Field("startTimeSeconds").Number(1e7) is > 0 and var second ? $"&t={(int)second}" : "";
        return watch.Field("videoId").Line() is { } id ? YoutubeLink.WatchAddress(id).AbsoluteUri + start : null;
    }

    private static string? TeaserOf(JsonElement card) => TextOf(First(card.Field("teaser"), "message"));

    private static string? TitleOf(JsonElement content) =>
        TextOf(First(content, "videoTitle")) ?? TextOf(First(content, "playlistTitle")) ?? TextOf(First(content, "title"))
        ?? TextOf(First(content, "channelName"));

    private static string? TextOf(JsonElement text) => text.Line()
        ?? text.Field("simpleText").Line()
        ?? text.Field("content").Line()
        ?? Prose.Line(string.Concat(text.Field("runs").Items().Select(run => run.Field("text").Text())));

    // The nearest field of that name. The wrappers in between change with each design.
    private static JsonElement First(JsonElement top, string name)
    {
        for (var open = new Queue<JsonElement>([top]); open.TryDequeue(out var next);)
        {
            if (next.Field(name) is { ValueKind: not JsonValueKind.Undefined } found)
            {
                return found;
            }

            foreach (
                var child in next.ValueKind == JsonValueKind.Object ? next.EnumerateObject().Select(field => field.Value) : next.Items())
            {
                open.Enqueue(child);
            }
        }

        return default;
    }
}
