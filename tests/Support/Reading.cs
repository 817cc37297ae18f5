using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Lada.Tests.Support;

/// <summary>Picks things out of answers.</summary>
internal static partial class Reading
{
    public static string? Text(this JsonElement json, string name) =>
        json.GetProperty(name) is { ValueKind: not JsonValueKind.Null } value ? value.ToString() : null;

    public static bool Flag(this JsonElement json, string name) => json.GetProperty(name).GetBoolean();

    public static string[] Each(this JsonElement json, string name, string list = "items") =>
        [.. json.GetProperty(list).EnumerateArray().Select(item => item.Text(name)!)];

    /// <summary>A page's links in order, with their markup taken out of the text.</summary>
    public static List<(string Href, string Text, string? Class)> Links(this string html) =>
    [
        .. Link().Matches(html).Select(link => (
            WebUtility.HtmlDecode(link.Groups["href"].Value),
            WebUtility.HtmlDecode(Tag().Replace(link.Groups["text"].Value, "")).Trim(),
            link.Groups["class"].Success ? link.Groups["class"].Value : null)),
    ];

    public static string[] CardTitles(this string html) =>
        [.. html.Links().Where(link => link.Class == "name").Select(link => link.Text)];

    /// <summary>The names of the files in a playlist, without their extensions.</summary>
    public static string[] Entries(this string playlist) =>
    [
        .. playlist.Split('\n')
            .Where(line => line.StartsWith("http", StringComparison.Ordinal))
            .Select(line => Path.GetFileNameWithoutExtension(Uri.UnescapeDataString(line))),
    ];

    public static async Task<HttpResponseMessage> AskAsync(
        this HttpClient client, string path, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path);
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        return await client.SendAsync(request);
    }

    public static async Task<HttpStatusCode> StatusAsync(this HttpClient client, string path)
    {
        using var answer = await client.GetAsync(path);
        return answer.StatusCode;
    }

    public static string FormTokenIn(this string html) => FormToken().Match(html).Groups[1].Value;

    /// <summary>Posts as a browser would, with the form token from a page.</summary>
    public static async Task<HttpResponseMessage> SubmitAsync(
        this HttpClient browser,
        string page,
        string action,
        params (string, string)[] fields)
    {
        var token = (await browser.GetStringAsync(page)).FormTokenIn();
        using var form = new FormUrlEncodedContent(
            fields.Append(("__RequestVerificationToken", token)).Select(field => KeyValuePair.Create(field.Item1, field.Item2)));
        return await browser.PostAsync(action, form);
    }

    public static Task<HttpResponseMessage> SignInAsync(
        this HttpClient browser,
        string password = LadaClient.Password,
        string query = "",
        string user = "admin") => browser.SubmitAsync("/login", "/login" + query, ("username", user), ("password", password));

    [GeneratedRegex("""<a (class="(?<class>[^"]*)" )?href="(?<href>[^"]*)"[^>]*>(?<text>.*?)</a>""", RegexOptions.Singleline)]
    private static partial Regex Link();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex("""name="__RequestVerificationToken" value="([^"]*)""")]
    private static partial Regex FormToken();
}
