using Lada.Tests.Features.Photos;
using SkiaSharp;

namespace Lada.Tests.Features.Music;

[CollectionDefinition(nameof(MusicAndPhotos))]
public sealed class SharingMusicAndPhotos : ICollectionFixture<MusicAndPhotos>;

/// <summary>One Lada with music and photos of the less usual kinds. A child has a library of each for itself.</summary>
public sealed class MusicAndPhotos : LadaFixture
{
    public static readonly string[] Formats = ["wv", "tta", "aif", "wma", "caf", "ac3", "eac3", "w64", "au", "mp2"];

    private readonly Lazy<Task<(LadaClient, string)>> child;

    public MusicAndPhotos() => child = new(AddChildAsync);

    /// <summary>Its browser, and the id of its library of photos.</summary>
    internal Task<(LadaClient Browser, string Photos)> ChildAsync() => child.Value;

    internal override async Task FillAsync(TestArchive archive)
    {
        var music = Directory.CreateDirectory(archive["audio/music/Elm/Formats"]).Parent!.FullName;
        Directory.CreateDirectory($"{music}/Tape");

        // Each second of the tape has a level of its own, which shows where a cut was made.
        await Shell.RunAsync(
        [
            "ffmpeg", "-v", "error", "-f", "lavfi", "-i", "sine=d=1:r=48000",
            "-f", "lavfi", "-i", "aevalsrc=(1+floor(t))/8:d=3:s=8000",
            .. Formats.SelectMany(format => new[] { "-map", "0", $"{music}/Formats/{format}.{format}" }),
            "-map", "1", "-sample_fmt", "s16", "-metadata", "genre=Secret Jazz", $"{music}/Tape/tape.flac",
        ]);
        archive.Write(
            "audio/music/Elm/Tape/tape.cue",
            "FILE tape.wav WAVE\n"
                + string.Concat(Enumerable.Range(0, 3).Select(i => $"TRACK {i + 1} AUDIO\nINDEX 01 0:{i}:0\n")));
        await archive.AddMediaAsync("audio/music/Elm/Torn/torn.mp3");
        archive.Write("audio/music/Elm/Torn/torn.cue", "FILE torn.mp3 MP3\nTRACK 01 AUDIO\n");

        archive.Write(
            "photos/Secret/2001-02-03.jpg", TestArchive.Picture(8, 8, SKColors.Teal, SKEncodedImageFormat.Jpeg));
        archive.Write("photos/Kinds/raw.NEF", CameraFiles.Raw(orientation: 6));
        archive.Write("photos/Kinds/scan.tif", CameraFiles.Tiff(orientation: 8));
        archive.Write("photos/Kinds/bare.dng", CameraFiles.Tiff(orientation: 1));
        archive.Write("photos/Kinds/raw.xmp", "<unclosed>");
        archive.Write("photos/Kinds/live.jpg", CameraFiles.Jpeg());
        await archive.AddMediaAsync("photos/Kinds/live.mp4");
    }

    private async Task<(LadaClient, string)> AddChildAsync()
    {
        var kids = new TestArchive(Lada.Folder["kids"]);
        await kids.AddMediaAsync("songs/Elm/Rhymes/01 Hop.mp3", 2, "-metadata", "genre=Nursery");
        kids.Write("snaps/Zoo/2015-06-07.jpg", TestArchive.Picture(8, 8, SKColors.Red, SKEncodedImageFormat.Jpeg));
        var songs = await Lada.Admin.CallAsync(
            "POST", "/api/libraries", new { kind = "music", name = "Songs", path = kids["songs"] });
        var snaps = await Lada.Admin.CallAsync(
            "POST", "/api/libraries", new { kind = "photos", name = "Our snaps", path = kids["snaps"] });
        await Lada.Admin.ScanAsync();
        var browser = await Lada.SignedInAsync("child");
        await Lada.Admin.CallAsync(
            "PATCH", "/api/accounts/child", new { libraries = new[] { songs.Text("id"), snaps.Text("id") } });
        return (browser, snaps.Text("id")!);
    }
}
