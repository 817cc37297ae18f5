using System.Net;
using System.Text.Json;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Apod.Reading;

/// <summary>The new site's answer for a day. It is turned into a classic page, so that the archive has one form.</summary>
internal sealed class JsonDay
{
    private readonly JsonElement answer;
    private readonly DateOnly date;

    /// <exception cref="InvalidDataException">It is not that day's.</exception>
    public JsonDay(ReadOnlySpan<byte> json, DateOnly date)
    {
        try
        {
            (answer, this.date) = (JsonElement.Parse(TextFiles.ToUtf8(json)), date);
        }
        catch (JsonException)
        {
            throw new InvalidDataException("It is no JSON.");
        }

        answer = answer.Items().FirstOrDefault(answer);
        if (Days.Parse(answer.Field("date").Text()?.Split('T')[0]) is var given && given != date)
        {
            throw new InvalidDataException(
                given is { } other ? $"It is the page of {other.Iso()}." : "It is no day's page, as it has no date.");
        }
    }

    /// <summary>The day as a plain page, which alone has its video or its second picture.</summary>
    public string? BasicHtml => answer.Field("basic_html").Text();

    /// <summary>It is not safe yet: the fields hold HTML of their own.</summary>
    public string ToClassicPage(string? basicHtml)
    {
        var (title, explanation) = (Encode(WebUtility.HtmlDecode(answer.Field("title").Text())), answer.Field("explanation").Text() ?? "");
        var (credit, holder) = (answer.Field("credit").Line(), answer.Field("copyright").Line());
        var credits = (credit, holder) switch
        {
            (null, null) => "",
            (_, null) => $"<b>Credit:</b> {credit}",
            _ when (credit ?? holder) == holder => $"<b>Credit &amp; Copyright:</b> {holder}",
            _ => $"<b>Credit:</b> {credit}; <b>Copyright:</b> {holder}",
        };
        var day = date.InWords();
        var label = explanation.IndexOf("Explanation", StringComparison.Ordinal) is >= 0 and < 60 ? "" : "<b>Explanation:</b>";
        return $"""
            <title>APOD: {day} - {title}</title>
            <center><h1>Astronomy Picture of the Day</h1><p>{day}<br>{Media(basicHtml)}</center>
            <center><b>{title}</b><br>{credits}</center>
            <p>{label} {explanation}
            """;
    }

    private static string Encode(string? text) => WebUtility.HtmlEncode(text ?? "");

    private string Media(string? basicHtml)
    {
        using var basic = ClassicMarkup.Parse(basicHtml ?? "");
        var (picture, alt) = (answer.Field("hdurl").Line(), answer.Field("alt").Line());
        if (basic.QuerySelector("video") is { } video)
        {
            return picture is null || video.HasAttribute("poster") || MediaTypes.IsPlayable(picture.Split('?')[0])
                ? video.OuterHtml
                : $"<video poster=\"{Encode(picture)}\"{video.OuterHtml["<video".Length..]}";
        }

        var over = basic.QuerySelector($"img.{ClassicMarkup.Over}")?.OuterHtml;
        return picture is null ? basic.QuerySelector("img")?.OuterHtml + over
            : MediaTypes.IsPlayable(picture.Split('?')[0]) ? $"<video src=\"{Encode(picture)}\"></video>"
            : $"<a href=\"{Encode(picture)}\"><img src=\"{Encode(picture)}\" alt=\"{Encode(alt)}\">{over}</a>";
    }
}
