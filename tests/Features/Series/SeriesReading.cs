using System.Text.Json;

namespace Lada.Tests.Features.Series;

internal static class SeriesReading
{
    public static async Task<List<JsonElement>> EpisodesAsync(this LadaClient client, string series = "show") =>
        [.. (await client.JsonAsync($"/api/series/{series}")).GetProperty("episodes").EnumerateArray()];

    public static string Stem(this JsonElement episode) => Path.GetFileNameWithoutExtension(episode.Text("path")!);

    public static async Task<string> EpisodeIdAsync(this LadaClient client, string stem, string series = "show") =>
        (await client.EpisodesAsync(series)).Single(episode => episode.Stem() == stem).Text("id")!;

    /// <summary>The names of the ticked episodes.</summary>
    public static async Task<string> WatchedAsync(this LadaClient client, string series = "show") =>
        string.Join(' ', (await client.EpisodesAsync(series)).Where(episode => episode.Flag("watched")).Select(Stem));

    /// <summary>The name of the file that an address redirects to, or else its status.</summary>
    public static async Task<string> FollowAsync(this LadaClient client, string query = "next=show", params (string, string)[] headers)
    {
        using var answer = await client.AskAsync($"/videos?{query}", headers);
        return answer is { StatusCode: System.Net.HttpStatusCode.Found, Headers.Location: { } target }
            ? Path.GetFileNameWithoutExtension(Uri.UnescapeDataString(target.OriginalString))
            : $"{(int)answer.StatusCode}";
    }
}
