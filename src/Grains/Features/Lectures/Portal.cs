using System.Text.Json;
using System.Text.RegularExpressions;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Lectures;

/// <summary>What a lecture portal lists for a course.</summary>
internal sealed record Course(string? Title, List<Recording> Recordings);

/// <summary>Reads Tobira's feeds, and the older portal's RSS with its JSON to fall back on.</summary>
internal sealed partial class Portal(FeedWalk walk, OutboundHttp http, ArchiveFiles archive, ArchiveWriter writer)
{
    private const string ListEnding = ".series-metadata.json";
    private const int LargestJson = 8 << 20;

    /// <summary>A series' page on Tobira stands for its feed.</summary>
    public static Uri FeedOf(Uri url) =>
        url.Segments is [_, "!s/", var id] ? new Uri(url, $"/~rss/series/{id.TrimEnd('/')}") : url;

    public static FetchException LoginFault(FetchContext context, string sign) => new(
        FailureKind.Permanent,
        context.CookieHeader is null && context.Cookies is null
            ? $"This course needs a login. {sign} Give its source the Cookie header of a browser that is signed in."
            : $"The login has expired. {sign} Sign in with a browser again, and give the source its new Cookie header.");

    /// <param name="folder">Gives the course's folder for its title.</param>
    /// <param name="isFull">Cached answers are asked for again.</param>
    public async Task<Course> ListAsync(Attempt attempt, Func<string?, string> folder, bool isFull)
    {
        var url = new Uri(attempt.Settings!.Url);
        var old = OldCourse().Match(url.AbsolutePath);
        try
        {
            var course = old.Success && old.Groups["ending"].Value != ".rss.xml" ? null : await TryFeedAsync(attempt, url, old.Success);
            return course is { Recordings: [_, ..] } || !old.Success
                ? course!
                : await ReadJsonAsync(attempt, new Uri(url, old.Groups["course"].Value + ListEnding), folder, isFull);
        }
        catch (FetchException failure) when (failure.WantsLogin)
        {
            throw LoginFault(attempt.FetchContext, failure.Message);
        }
    }

    private static Entry? RecordingOf(JsonElement episode, JsonElement video, Uri list)
    {
        var tracks = video.Field("streams").Items().Take(1).SelectMany(stream => stream.Field("sources").Field("mp4").Items());
        var best = tracks
            .Select(track =>
                (Url: WebAddresses.Resolve(track.Field("src").Text(), list), Height: track.Field("res").Field("h").Number()))
            .Where(track => track.Url is not null)
            .OrderByDescending(track => track.Height)
            .FirstOrDefault();
        var item = new FeedItem(
            episode.Field("id").Line(), episode.Field("title").Line(), FeedDates.Parse(episode.Field("createdAt").Text()), []);
        return best.Url is null ? null : Entry.Of(item, new Enclosure(best.Url));
    }

    private static JsonElement? Parse(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonElement.Parse(TextFiles.ToUtf8(json));
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private async Task<Course?> TryFeedAsync(Attempt attempt, Uri url, bool hasFallback)
    {
        try
        {
            var feed = (await walk.ReadAsync(attempt, url, known: null, mayDiscover: true, _ => false)).Feed!;
            return new Course(feed.Head.Title, [.. feed.Items.Select(Recording.Of).OfType<Recording>()]);
        }
        catch (FetchException failure)
            when (hasFallback && attempt.Fault is null && failure.Kind is not (FailureKind.Unreachable or FailureKind.RateLimited))
        {
            attempt.Log($"The RSS feed does not work, so the JSON is read. {failure.Message}");
            return null;
        }
    }

    private async Task<Course> ReadJsonAsync(Attempt attempt, Uri url, Func<string?, string> folder, bool isFull)
    {
        var (list, _) = await FetchJsonAsync(attempt, url);
        var (title, recordings) = (list.Field("title").Line(), new List<Recording>());
        if (list.Field("authorized").ValueKind == JsonValueKind.False)
        {
            throw LoginFault(attempt.FetchContext, "The portal says that it is not authorized.");
        }

        var episodes = list.Field("episodes").Items().Take(FeedWalk.MostItems).Where(episode => episode.Field("id").Line() is not null);
        string? cache = null;
        foreach (var episode in episodes)
        {
            attempt.Step = $"Asking about recording {recordings.Count + 1}";
            cache ??= $"{folder(title)}/json";
            if (await DescribeAsync(attempt, url, episode, cache, isFull) is { } recording)
            {
                recordings.Add(new Recording(recording, Camera: []));
            }
        }

        return new Course(title, recordings);
    }

    // An answer with no video is not cached, as a recording is listed before it has been encoded.
    private async Task<Entry?> DescribeAsync(Attempt attempt, Uri list, JsonElement episode, string cache, bool isFull)
    {
        var (id, name) = (episode.Field("id").Line()!, Ids.From(episode.Field("id").Line()!) + ".json");
        if (!isFull
            && archive.Locate($"{cache}/{name}") is { Status: { IsFile: true, Size: <= LargestJson } } file
            && Parse(await File.ReadAllBytesAsync(file.RealPath, attempt.Cancel)) is { } cached
            && RecordingOf(episode, cached, list) is { } known)
        {
            return known;
        }

        try
        {
            var (video, content) = await FetchJsonAsync(
                attempt, new Uri(list, $"/.episode-video.json?recordId={Uri.EscapeDataString(id)}"));
            var recording = RecordingOf(episode, video, list);
            if (recording is not null)
            {
                var path = Path.Join(await writer.OpenFolderAsync(cache), name);
                ArchiveWriter.Publish(content, path);
            }

            return recording;
        }
        catch (FetchException failure) when (failure.Kind == FailureKind.Gone)
        {
            attempt.Log($"The recording {id} is listed, but gone. {failure.Message}");
            return null;
        }
    }

    private async Task<(JsonElement Json, byte[] Content)> FetchJsonAsync(Attempt attempt, Uri url)
    {
        var content = await http.ReadAsync(url, attempt.FetchContext, LargestJson, attempt.MeterAsync, attempt.Cancel);
        return Parse(content) is { } json
            ? (json, content)
            : throw LoginFault(attempt.FetchContext, "The portal has sent a web page in place of its data.");
    }

    [GeneratedRegex(@"^(?<course>.+?)((?<ending>\.rss\.xml|\.series-metadata\.json)|(?<=/lectures/.+)(?<ending>\.html))\z")]
    private static partial Regex OldCourse();
}
