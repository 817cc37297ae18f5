using System.Text.Json;
using SkiaSharp;

namespace Lada.Tests.Library.Corrections;

/// <summary>An archive with something of each kind to correct. Each test has works of its own in it.</summary>
public sealed class Mislabelled : LadaFixture
{
    public const string Movies = "video/movies";
    public const string Series = "video/series";

    public static byte[] Picture(SKColor colour) => TestArchive.Picture(60, 90, colour, SKEncodedImageFormat.Png);

    /// <summary>The id of the item whose file has this text in its path.</summary>
    internal async Task<string> ItemAsync(string text) => (string)(await SharedPostgres.ExecuteAsync(
        Lada.Database, $"SELECT min(item_id) FROM files WHERE state = 'present' AND strpos(path, '{text}') > 0"))!;

    internal Task<JsonElement> CorrectAsync(string item, object changes) => Lada.Admin.CallAsync("PATCH", $"/api/items/{item}", changes);

    /// <summary>"red", "blue" or "other", by the middle of the picture.</summary>
    internal async Task<string> ColourAsync(string? address)
    {
        using var picture = SKBitmap.Decode(await Lada.Admin.GetByteArrayAsync(address));
        return picture.GetPixel(picture.Width / 2, picture.Height / 2) switch
        {
            { Red: > 200, Green: < 60, Blue: < 60 } => "red",
            { Red: < 60, Green: < 60, Blue: > 200 } => "blue",
            _ => "other",
        };
    }

    internal async Task<int> PutPosterAsync(string address, byte[] picture)
    {
        using var content = new ByteArrayContent(picture);
        using var answer = await Lada.Admin.PutAsync($"{address}/poster", content);
        return (int)answer.StatusCode;
    }

    internal override async Task FillAsync(TestArchive archive)
    {
        string[] movies =
        [
            "Flim (1990)/Flim (1990)", "Tide (1970)/Tide (1970)", "Tide (1970)/Tide (1970) - 1080p", "Reel One", "Reel Two",
            "Harbour (1961)", "Harbour talk", "Form (1980)", "Plain (1999)", "Twin (2003)/Twin (2003)",
        ];
        string[] episodes =
        [
            "Moor/Moor S01E01", "Moor/Moor S01E02 - Bog", "Moor/Moor S01E09", "Moor/unnamed", "Moor/Moor S01E03 - Bloopers",
            "Kiln/Season 1/Kiln S01E01", "Kiln Again/Season 2/Kiln Again S02E01",
            "Reef/Season 1/Reef S01E01", "Reef/Season 2/Reef S02E01", "Reef/Season 2/Reef S02E02", "Dune/Dune S01E01",
        ];
        await archive.AddDistinctAsync([.. movies.Select(name => $"{Movies}/{name}.mp4")]);
        await archive.AddDistinctAsync([.. episodes.Select(name => $"{Series}/{name}.mp4")]);
        await archive.AddDistinctAsync(
            "audio/music/Band/Album/01 First.mp3", "audio/music/Band/Album/02 Second.mp3", "audio/podcasts/Talk/2024-01-01 News.mp3",
            "audio/audiobooks/Saga One/01.mp3", "audio/audiobooks/Saga One/02.mp3", "audio/audiobooks/Saga Two/01.mp3",
            "video/lectures/Algebra/01 Rings.mp4", "youtube/loose/Undated.mp4");
        archive.Write($"{Movies}/Flim (1990)/movie.nfo", "<movie><title>Flim</title><plot>As saved.</plot></movie>");
        archive.Write($"{Movies}/Flim (1990)/poster.png", Picture(SKColors.Blue));
        archive.Write($"{Series}/Kiln Again/tvshow.nfo", "<tvshow><title>Another name</title></tvshow>");
        archive.Write("photos/Scans/print.png", Picture(SKColors.Blue));
        archive.Write("video/dvd/DISC_1/VIDEO_TS/VTS_01_1.VOB", await TestArchive.MediaAsync(".vob"));
        await archive.AddVideoAsync("clip", new { title = "Untitled 7", upload_date = "20200101" }, "youtube/home/clip.mkv");
    }
}
