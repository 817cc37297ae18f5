using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using SkiaSharp;

namespace Lada.Tests.Features.Tmdb;

/// <summary>
/// A stand-in for version 3 of TMDB's API, after its reference: the calls configuration, search, find, and the details of movies,
/// series and seasons, with append_to_response and both ways to sign in. Every poster is red, and every backdrop blue.
/// </summary>
internal sealed class TmdbSite : LoopbackSite
{
    public const string Key = "0123456789abcdef0123456789abcdef";
    public const string Token = "header.payload.signature";

    private static readonly string[] Appendable = ["credits", "release_dates", "aggregate_credits", "content_ratings", "external_ids"];

    private readonly ConcurrentDictionary<string, JsonObject> things = [];

    public bool RefusesKeys { get; set; }

    public void AddMovie(int id, string title, string date, string? imdb = null) => Add($"movie/{id}", new
    {
        id,
        title,
        original_title = title,
        release_date = date,
        overview = $"The plot of {id}.",
        tagline = "",
        imdb_id = imdb,
        genres = new[] { new { id = 18, name = "Drama" } },
        belongs_to_collection = new { id = 1, name = "Weather Collection" },
        poster_path = $"/poster{id}.jpg",
        backdrop_path = $"/backdrop{id}.jpg",
        vote_average = 7.25,
        vote_count = 40,
        credits = new
        {
            cast = new[] { new { name = "Lead", character = "The keeper", order = 0 } },
            crew = new[]
            {
                new { name = "Maker", department = "Directing", job = "Director" },
                new { name = "Helper", department = "Directing", job = "Script Supervisor" },
            },
        },
        release_dates = new { results = new[] { ReleaseIn("DE", "12"), ReleaseIn("US", "PG") } },
        external_ids = new { imdb_id = imdb },
    });

    public void AddSeries(int id, string name, string date, int? tvdb = null) => Add($"tv/{id}", new
    {
        id,
        name,
        original_name = name,
        first_air_date = date,
        overview = $"The plot of {id}.",
        genres = new[] { new { id = 80, name = "Crime" } },
        networks = new[] { new { id = 4, name = "Channel" } },
        poster_path = $"/poster{id}.jpg",
        backdrop_path = (string?)null,
        vote_average = 0,
        vote_count = 0,
        aggregate_credits = new { cast = new[] { new { name = "Lead", roles = new[] { new { character = "The warden" } } } } },
        content_ratings = new { results = new[] { new { iso_3166_1 = "US", rating = "TV-14" } } },
        external_ids = new { tvdb_id = tvdb },
    });

    public void AddSeason(int series, int number, params string[] episodes) => Add($"tv/{series}/season/{number}", new
    {
        name = $"Season {number}",
        overview = $"The season {number} of {series}.",
        season_number = number,
        poster_path = $"/poster{series}-{number}.jpg",
        episodes = episodes.Select((name, place) => new
        {
            name,
            episode_number = place + 1,
            season_number = number,
            air_date = $"2010-01-0{place + 1}",
            overview = $"About {name}.",
        }),
    });

    protected override Task OtherwiseAsync(HttpContext http)
    {
        var path = http.Request.Path.Value!;
        if (path.StartsWith("/t/p/w", StringComparison.Ordinal))
        {
            var colour = path.Contains("poster", StringComparison.Ordinal) ? SKColors.Red : SKColors.Blue;
            return File(TestArchive.Picture(60, 90, colour, SKEncodedImageFormat.Jpeg), type: "image/jpeg")(http);
        }

        var isSignedIn = http.Request.Query["api_key"] == Key || http.Request.Headers.Authorization == $"Bearer {Token}";
        if (RefusesKeys || !isSignedIn)
        {
            return SendAsync(http, 401, new { status_code = 7, status_message = "Invalid API key.", success = false });
        }

        return Answer(path.Split('/')[1..], http.Request.Query) is { } answer
            ? SendAsync(http, 200, answer)
            : SendAsync(http, 404, new { status_code = 34, status_message = "Not found.", success = false });
    }

    private static object ReleaseIn(string country, string rating) => new
    {
        iso_3166_1 = country,
        release_dates = new[] { new { certification = "", type = 1 }, new { certification = rating, type = 3 } },
    };

    private static Task SendAsync(HttpContext http, int status, object body)
    {
        http.Response.StatusCode = status;
        http.Response.ContentType = "application/json;charset=utf-8";
        return http.Response.WriteAsync(JsonSerializer.Serialize(body));
    }

    private static JsonObject Without(JsonObject thing, IEnumerable<string> fields)
    {
        var copy = thing.DeepClone().AsObject();
        foreach (var field in fields)
        {
            copy.Remove(field);
        }

        return copy;
    }

    private void Add(string path, object thing) => things[path] = JsonSerializer.SerializeToNode(thing)!.AsObject();

    private object? Answer(string[] names, IQueryCollection query) => names switch
    {
        ["3", "configuration"] => new { images = new { secure_base_url = $"{Address}/t/p/" } },
        ["3", "search", var type] => new { page = 1, results = List(type, thing => Matches(thing, query["query"]!)) },
        ["3", "find", var id] => new
        {
            movie_results = List("movie", thing => $"{thing["external_ids"]![$"{query["external_source"]}"]}" == id),
            tv_results = List("tv", thing => $"{thing["external_ids"]![$"{query["external_source"]}"]}" == id),
        },
        ["3", .. var path] when things.TryGetValue(string.Join('/', path), out var thing) =>
            Without(thing, Appendable.Except($"{query["append_to_response"]}".Split(','))),
        _ => null,
    };

    private static bool Matches(JsonObject thing, string text) =>
        $"{thing["title"] ?? thing["name"]}".Contains(text, StringComparison.OrdinalIgnoreCase);

    private List<JsonObject> List(string type, Func<JsonObject, bool> fits) =>
    [
        .. things
            .Where(thing => thing.Key.Split('/') is [var its, _] && its == type && fits(thing.Value))
            .OrderBy(thing => thing.Key, StringComparer.Ordinal)
            .Select(thing => Without(thing.Value, [.. Appendable, "genres", "tagline"])),
    ];
}
