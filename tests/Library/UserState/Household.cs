using Lada.Tests.Library.Playback.Streaming;

namespace Lada.Tests.Library.UserState;

/// <summary>A Lada with something of each kind that plays. Each test has an account of its own, which starts with no state.</summary>
public sealed class Household : LadaFixture
{
    private static int accounts;

    public static string NewName() => $"viewer{Interlocked.Increment(ref accounts)}";

    /// <summary>The item that a search finds under exactly this title.</summary>
    public async Task<string> ItemAsync(string title)
    {
        var hits = (await Lada.Viewer.JsonAsync($"/api/search?q={title}")).GetProperty("items").EnumerateArray();
        return hits.First(hit => hit.Text("title") == title && hit.Text("item") is not null).Text("item")!;
    }

    internal async Task<LadaClient> NewViewerAsync(string? name = null) =>
        await (await Lada.SignedInAsync(name ?? NewName())).WithFormTokenAsync();

    internal override async Task FillAsync(TestArchive archive)
    {
        Lada.Settings["LADA_TRANSCODES"] = "20";
        await archive.AddFilmAsync("Dolby", seconds: 60, path: "video/movies/Voyage.mkv");
        await archive.AddFilmAsync("Dolby", seconds: 21, path: "video/series/Coast/Season 1/S01E01 - Pilot.mkv");
        await archive.AddFilmAsync("Plain", seconds: 22, path: "video/series/Coast/Season 1/S01E02 - Finale.mp4");
        await archive.AddFilmAsync("Xvid", seconds: 23, path: "video/series/Coast/Season 2/S02E01 - Return.avi");
        await archive.AddMediaAsync("video/lectures/Optics/01 - Lenses.mp4", seconds: 24);
        await archive.AddMediaAsync(await archive.AddVideoAsync("early", new { title = "Knots", duration = 25 }), seconds: 25);
        await archive.AddMediaAsync(
            await archive.AddVideoAsync("late", new { title = "Sails", duration = 60, upload_date = "20210101" }), seconds: 60);
        archive.Write("youtube/sponsorTimes.csv", "videoID,startTime,endTime\nlate,2,20\n");
        await archive.AddMediaAsync("audio/podcasts/Talk/Tides.mp3", seconds: 120, "-metadata", "title=Tides");
        foreach (var (number, name) in new[] { "Dawn.mp3", "Noon.wma", "Dusk.wv", "Night.m4a" }.Index())
        {
            string[] tags = [$"title={Path.GetFileNameWithoutExtension(name)}", "album=Day", "artist=Choir", $"track={number + 1}"];
            string[] codec = name == "Night.m4a" ? ["-c:a", "alac"] : [];
            await archive.AddMediaAsync(
                $"audio/music/Day/{name}", seconds: 100, ["-vn", .. codec, .. tags.SelectMany(tag => new[] { "-metadata", tag })]);
        }
    }
}
