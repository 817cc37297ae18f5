using Lada.Grains.Features.Podcasts;
using Lada.Grains.Features.Podcasts.Fetching;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Admin.Demo;

/// <summary>Invented podcasts, as a subscription would have left them.</summary>
internal sealed class PodcastDemo : IDemoPart
{
    private const int Seconds = 96;

    private static readonly (string Title, string Caption, string Author, Scene Scene, string About, string[] Episodes)[] Podcasts =
    [
        ("Shed Radio", "Shed\nRadio", "The Shed", Scene.Mountains, "Mending things, one kettle of tea at a time.",
            ["Hinges that have seen things", "Nuts & bolts", "Paint, and when to stop", "The roof, at last"]),
        ("Slack Water", "Slack\nWater", "Harbour Audio", Scene.Sea, "Slow talk about tides, boats and the weather that moves them.",
            ["Reading a tide table", "Fog signals", "A winter on the slipway"]),
        ("Night Sky Notes", "Night Sky\nNotes", "Hilltop Observatory", Scene.Space, "What to look for this month, with no telescope.",
            ["The winter hexagon", "Why Mars goes backwards"]),
    ];

    public string Root => PodcastFolders.Podcasts;

    public async Task WriteAsync(string folder, CancellationToken cancel)
    {
        var sound = Path.Join(folder, ".sound.mp3");
        await DemoMedia.WriteSoundAsync(sound, seed: 3, Seconds, cancel);
        foreach (var (seed, podcast) in Podcasts.Index())
        {
            var (home, site) = (Path.Join(folder, podcast.Title), $"https://podcast{seed}.example");
            DemoMedia.WritePicture(PictureOf(home, $"{site}/cover.jpg"), podcast.Scene, seed, Thumbnails.Square, podcast.Caption);
            DemoMedia.WritePicture(PictureOf(home, $"{site}/view.jpg"), podcast.Scene, seed + 7, Thumbnails.Wide);
            var entries = podcast.Episodes.Select((title, i) => EntryOf(title, i, site, seed)).ToList();
            entries.ForEach(entry => File.Copy(sound, Path.Join(home, entry.Stem + ".mp3")));
            var head = new FeedHead
            {
                Title = podcast.Title,
                Author = podcast.Author,
                Description = podcast.About,
                Cover = $"{site}/cover.jpg",
            };
            new Ledger { Head = head with { Language = "en" }, Entries = entries }.Write(home);
        }

        File.Delete(sound);
    }

    private static string PictureOf(string home, string url) => Path.Join(home, ShowNotes.PictureFolder, ShowNotes.NameOf(url) + ".jpg");

    private static Entry EntryOf(string title, int number, string site, int seed)
    {
        var picture = number % 2 == 1 ? """<img src="view.jpg" alt="The view from the studio">""" : "";
        var entry = new Entry
        {
            Id = Digest.Of(title),
            Url = $"{site}/{number}.mp3",
            Title = title,
            Published = new DateTimeOffset(2024, 3, 4 + seed, 8, 0, 0, TimeSpan.Zero).AddDays(7 * number),
            Facts = new EpisodeFacts { Number = number + 1, Chapters = [new(0, "Hello"), new(12, title), new(70, "Letters")] },
            Notes = ShowNotes.Clean(
                $"<p>These notes came with the episode. They have been <strong>cleaned</strong>, and their pictures mirrored.</p>{picture}"
                + """<ul><li>What we tried first</li><li>What worked, and <a href="more">where to read on</a></li></ul>""",
                new Uri(site)),
        };
        return entry with { Stem = EpisodeFileNames.StemOf(entry, 1) };
    }
}

/// <summary>A folder of recordings with no feed.</summary>
internal sealed class RadioDemo : IDemoPart
{
    public string Root => PodcastFolders.Radio;

    public async Task WriteAsync(string folder, CancellationToken cancel)
    {
        var home = Directory.CreateDirectory(Path.Join(folder, "Evening Concert")).FullName;
        foreach (var (seed, name) in ((string[])["2024-02-09_2000_Strings_by_the_lake", "2024-02-16_2000_Brass_at_dusk"]).Index())
        {
            await DemoMedia.WriteSoundAsync(Path.Join(home, name + ".mp3"), seed, seconds: 40, cancel);
        }
    }
}
