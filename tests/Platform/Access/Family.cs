using Lada.Grains.Admin.Demo;
using SkiaSharp;

namespace Lada.Tests.Platform.Access;

/// <summary>
/// An archive whose default libraries hold only things named after a zebra, and a children's library of each kind whose
/// things are named after an otter. The child's account and visitors are limited to those.
/// </summary>
public sealed class Family : LadaFixture
{
    public const string Hidden = "Zebra";
    public const string Open = "Otter";

    // A series and a channel have files on both sides.
    private const string Shared = "Common";

    private static readonly Dictionary<string, string> Roots = new()
    {
        ["youtube"] = "youtube",
        ["series"] = "video/series",
        ["movies"] = "video/movies",
        ["dvd"] = "video/dvd",
        ["lectures"] = "video/lectures",
        ["podcasts"] = "audio/podcasts",
        ["audiobooks"] = "audio/audiobooks",
        ["music"] = "audio/music",
        ["photos"] = "photos",
        ["wikis"] = "wikis",
    };

    private readonly Lazy<Task<LadaClient>> child;

    public Family() => child = new(LimitAsync);

    /// <summary>Every picture of the hidden libraries is red.</summary>
    public static bool IsHiddenPicture(byte[] content)
    {
        using var codec = SKCodec.Create(new MemoryStream(content));
        using var picture = codec is null ? null : SKBitmap.Decode(codec);
        return picture?.GetPixel(picture.Width / 2, picture.Height / 2) is { Red: > 200, Green: < 60, Blue: < 60 };
    }

    internal Task<LadaClient> ChildAsync() => child.Value;

    internal override async Task FillAsync(TestArchive archive)
    {
        await FillAsync(archive, Hidden, SKColors.Red, kind => Roots[kind]);
        await FillAsync(new TestArchive(Lada.Folder["children"]), Open, SKColors.Blue, kind => kind);
        await archive.AddDistinctAsync($"loose/{Hidden} at home.mp4");
    }

    private static async Task FillAsync(TestArchive disk, string name, SKColor colour, Func<string, string> root)
    {
        var picture = TestArchive.Picture(40, 40, colour, SKEncodedImageFormat.Jpeg);
        var number = name == Hidden ? 1 : 2;
        var film = $"{root("movies")}/{name} Film (2001)";
        var channel = $"UC{new string(name[0], 22)}";
        string[] media =
        [
            $"{root("series")}/{name} Show/{name} Show S01E01 - {name} Pilot.mp4",
            $"{root("series")}/{Shared}/{Shared} S01E0{number} - {name} Story.mp4",
            $"{film}/{name} Film (2001).mp4",
            $"{film}/extras/{name} Outtakes.mp4",
            $"{root("lectures")}/{name} Course/01 {name} Basics.mp4",
            $"{root("podcasts")}/{name} Talk/2024-01-01 {name} News.mp3",
            $"{root("audiobooks")}/{name} Author/{name} Book/01 {name} Begins.mp3",
            $"{root("music")}/{Shared}/{name} Album/01 {name} Song.mp3",
        ];
        await disk.AddDistinctAsync(media);
        foreach (var path in media)
        {
            disk.Write($"{Path.GetDirectoryName(path)}/folder.jpg", picture);
        }

        var facts = $"<plot>{name} plot</plot><genre>{name} genre</genre><actor><name>{name} actor</name></actor>";
        disk.Write($"{film}/movie.nfo", $"<movie>{facts}<set><name>{Shared} Collection</name></set></movie>");
        disk.Write($"{root("series")}/{Shared}/tvshow.nfo", $"<tvshow>{facts}</tvshow>");
        disk.Write($"{root("series")}/{Shared}/fanart.jpg", picture);
        disk.Write($"{film}/fanart.jpg", picture);
        disk.Write($"{film}/{name} Film (2001).en.srt", $"1\n00:00:00,500 --> 00:00:01,500\nAn animal: {name}\n");
        disk.Write($"{root("dvd")}/{name} Disc/VIDEO_TS/VTS_01_1.VOB", await TestArchive.MediaAsync(".vob", number));
        disk.Write($"{root("photos")}/{name} Trip/{name} 2019-05-0{number}.jpg", picture);
        var book = new ZimWriter($"{name} Wiki", "eng", $"{name} facts", "2024-06-01").Add("Animal", $"Animal {name}", $"<p>{name}</p>");
        disk.Write($"{root("wikis")}/wikipedia_en_{number}.zim", book.ToBytes());
        await AddVideoAsync($"vid{number}aaaaaaa", new { title = $"{name} Clip", channel = $"{name} Channel", channel_id = channel });
        await AddVideoAsync($"vid{number}bbbbbbb", new { title = $"{name} Vlog", tags = (string[])[$"{name} tag"] });

        async Task AddVideoAsync(string id, object fields)
        {
            var stem = $"{root("youtube")}/{id}/{id}";
            await disk.AddDistinctAsync($"{stem}.mp4");
            disk.Write($"{stem}.info.json", TestArchive.Info(id, fields));
            disk.Write($"{stem}.jpg", picture);
            disk.Write($"{stem}.en.vtt", $"WEBVTT\n\n00:00.500 --> 00:01.500\nAn animal: {name}\n");
        }
    }

    private async Task<LadaClient> LimitAsync()
    {
        var libraries = new List<string>();
        foreach (var kind in Roots.Keys)
        {
            var request = new { kind, name = $"Children's {kind}", path = Lada.Folder[$"children/{kind}"] };
            libraries.Add((await Lada.Admin.CallAsync("POST", "/api/libraries", request)).Text("id")!);
        }

        await Lada.Admin.ScanAsync();
        await Wait.UntilAsync(
            async () => (await Lada.Admin.GetStringAsync("/dialogue?q=animal")).Contains(Hidden, StringComparison.Ordinal),
            "the subtitles have been read");
        var film = (await Lada.Admin.JsonAsync("/api/movies?q=zebra")).Each("item").Single();
        using var poster = new ByteArrayContent(TestArchive.Picture(40, 40, SKColors.Red, SKEncodedImageFormat.Png));
        (await Lada.Admin.PutAsync($"/api/items/{film}/poster", poster)).EnsureSuccessStatusCode();
        var browser = await Lada.SignedInAsync("child");
        await Lada.Admin.CallAsync("PATCH", "/api/accounts/child", new { libraries });
        await Lada.Admin.CallAsync("PATCH", "/api/visitors", new { libraries });
        return browser;
    }
}
