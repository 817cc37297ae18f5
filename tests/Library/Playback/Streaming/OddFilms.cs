namespace Lada.Tests.Library.Playback.Streaming;

/// <summary>A Lada with films that have many tracks, several parts, or damage, and with sound that no browser knows.</summary>
public sealed class OddFilms : LadaFixture
{
    private const string Styled =
        """
        [Script Info]
        ScriptType: v4.00+
        PlayResX: 128
        PlayResY: 72

        [V4+ Styles]
        Format: Name, Fontname, Fontsize, PrimaryColour, Alignment, Outline
        Style: Sign,Inter,40,&H000000FF,2,0

        [Events]
        Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
        Dialogue: 0,0:00:05.00,0:00:08.00,Sign,,0,0,0,,{\b1}Hafen
        """;

    /// <summary>Two languages, chapters, and subtitles of every kind. Those of pictures show from second 5 to 8.</summary>
    internal static async Task AddLinguistAsync(TestArchive archive)
    {
        await using var folder = new TempFolder();
        var own = new TestArchive(folder.Path);
        await own.AddFilmAsync("Plain", path: "film.mp4");
        await own.AddFilmAsync("Dolby", path: "dub.mkv", first: 7);
        own.Write("words.srt", "1\n00:00:05,000 --> 00:00:08,000\nThe lighthouse keeper waves.\n");
        own.Write("signs.ass", Styled);
        own.Write("box.sup", PictureTracks.WhiteBox(5, 8));
        own.Write("chapters.txt", "CHAPTER01=00:00:00.000\nCHAPTER01NAME=Arrival\nCHAPTER02=00:00:06.000\nCHAPTER02NAME=Harbour\n");
        await Shell.RunAsync(
            "ffmpeg", "-v", "error", "-copyts", "-fix_sub_duration", "-i", own["box.sup"], "-c:s", "dvdsub",
            "-metadata:s", "language=spa", own["old.mkv"]);
        await Shell.RunAsync("mkvextract", own["old.mkv"], "tracks", $"0:{own["old.idx"]}");

        const string Stem = "video/movies/Linguist/Linguist";
        await Shell.RunAsync(
            "mkvmerge", "-q", "-o", archive[$"{Stem}.mkv"], "--chapters", own["chapters.txt"],
            "--attach-file", Path.Join(Checkout.Root, "src/node_modules/@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf"),
            "--language", "1:eng", own["film.mp4"],
            "-D", "--language", "1:ger", "--default-track-flag", "1:no", own["dub.mkv"],
            "--language", "0:eng", "--default-track-flag", "0:no", own["words.srt"],
            "--language", "0:ger", "--default-track-flag", "0:no", own["signs.ass"],
            "--language", "0:fre", "--default-track-flag", "0:no", own["box.sup"],
            "--language", "0:ita", "--default-track-flag", "0:no", own["old.idx"]);
        archive.Write($"{Stem}.nl.sup", File.ReadAllBytes(own["box.sup"]));
        archive.Write($"{Stem}.idx", File.ReadAllBytes(own["old.idx"]));
        archive.Write($"{Stem}.sub", File.ReadAllBytes(own["old.sub"]));
        archive.Write($"{Stem}.sv.ass", Styled);
        archive.Write($"{Stem}.da.srt", "1\n00:00:05,000 --> 00:00:08,000\nFyrmesteren vinker.\n");
    }

    internal static async Task AddPartsAsync(TestArchive archive)
    {
        await archive.AddFilmAsync("Dolby", seconds: 7, path: "video/movies/Epic (1950) cd1.mkv");
        await archive.AddFilmAsync("Dolby", seconds: 6, path: "video/movies/Epic (1950) cd2.mkv", first: 7);
        archive.Write("video/movies/Epic (1950) cd1.en.srt", "1\n00:00:01,000 --> 00:00:03,000\nFirst reel\n");
        archive.Write("video/movies/Epic (1950) cd2.en.srt", "1\n00:00:01,000 --> 00:00:03,000\nSecond reel\n");
    }

    internal static async Task AddDamagedAsync(TestArchive archive)
    {
        foreach (var (kind, path) in new[] { ("Dolby", "video/movies/Cut.mkv"), ("Web", "video/movies/Torn.webm") })
        {
            await archive.AddFilmAsync(kind, seconds: 40, path);
            var whole = File.ReadAllBytes(archive[path]);
            archive.Write(path, whole[..(whole.Length / 2)]);
        }

        archive.Write("video/movies/Rubbish.mkv", "This is no film.");
    }

    internal override async Task FillAsync(TestArchive archive)
    {
        Lada.Settings["LADA_TRANSCODES"] = "20";
        await AddLinguistAsync(archive);
        await AddPartsAsync(archive);
        await AddDamagedAsync(archive);
        await archive.AddFilmAsync("Phone");
        await archive.AddFilmAsync("Bright");
        await archive.AddFilmAsync("Xvid", path: "attic/Home movie.avi");
        await archive.AddFilmAsync("Bright", path: "video/movies/Twice (2001)/Twice (2001) 2160p.mkv", seconds: 4);
        await archive.AddFilmAsync("Plain", path: "video/movies/Twice (2001)/Twice (2001) 720p.mp4", seconds: 4);
        archive.Write("video/movies/Large.mp4",
            await MarkedFilms.MakeAsync(".mp4", [.. MarkedFilms.Sources(4, size: "1280:720"), "-preset", "ultrafast"]));
        await AddAsync("video/movies/Mute.mkv", "-an");
        await AddAsync("video/movies/Quiet end.mkv", "-af", "atrim=end=2", "-c:a", "aac");
        await AddAsync("video/movies/Still end.mkv", "-vf", "trim=end=2", "-c:a", "aac");
        const string Flicker = @"geq=lum=20+50*mod(2*N+mod(Y\,2)\,5):cb=128:cr=128,setfield=tff";
        await AddAsync("video/movies/Combed.ts", "-vf", Flicker, "-q:v", "2", "-flags", "+ilme+ildct", "-top", "1");
        await AddAsync("audio/music/Codecs/Apple.m4a", "-vn", "-c:a", "alac");
        await AddAsync("audio/music/Codecs/Windows.wma", "-vn");
        await AddAsync("audio/music/Codecs/Packed.wv", "-vn");

        async Task AddAsync(string path, params string[] options) =>
            archive.Write(path, await MarkedFilms.MakeAsync(Path.GetExtension(path), [.. MarkedFilms.Sources(9), .. options]));
    }
}
