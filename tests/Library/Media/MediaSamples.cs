using System.Text;
using SkiaSharp;

namespace Lada.Tests.Library.Media;

[CollectionDefinition(nameof(MediaSamples))]
public sealed class SharingMediaSamples : ICollectionFixture<MediaSamples>;

/// <summary>Tiny files from real ffmpeg and mkvmerge. Starting ffmpeg costs most, so each start makes many.</summary>
public sealed class MediaSamples : IAsyncLifetime
{
    /// <summary>Files such as people have, which must be read in process.</summary>
    public static readonly string[] Ordinary =
    [
        "film.mkv", "hdr.mkv", "merged.mkv", "merged.webm", "av1.webm", "vp9.webm", "album.mka",
        "film.mp4", "hdr.mp4", "av1.mp4", "phone.mov", "turned.mp4", "dash.m4a", "book.m4b", "lossless.m4a",
        "cbr.mp3", "vbr.mp3", "bare.mp3", "song.flac", "song.ogg", "song.opus", "song.wav",
    ];

    /// <summary>Files that only ffprobe can describe.</summary>
    public static readonly string[] Doubtful =
        ["live.mkv", "fragments.mp4", "ffv1.mkv", "guessed.mp3", "late.opus", "old.avi"];

    private const string Tags =
        "-metadata title=Tïtle☃ -metadata artist=AC/DC -metadata album=Album -metadata album_artist=Band "
        + "-metadata date=2021-03-04 -metadata track=3/12 -metadata disc=1/2 -metadata compilation=1 "
        + "-metadata comment=https://example.org/v -metadata genre=Dub -metadata composer=Bach -metadata show=Show "
        + "-metadata episode_id=E1 -metadata network=Net -metadata ARTISTS=Ann;Bob -metadata narrator=Cy "
        + "-metadata series=Saga -metadata series-part=2";

    private const string VideoTags =
        Tags + " -metadata description=One\nTwo -metadata synopsis=Long -metadata purl=https://example.org/p "
        + "-metadata creation_time=2020-01-02T03:04:05Z";

    private const string Hevc =
        "-c:v libx265 -preset ultrafast -x265-params log-level=none:pools=none:temporal-layers=1";

    private const string Av1 = "-c:v libaom-av1 -cpu-used 8 -usage realtime";
    private const string Pq = "-pix_fmt yuv420p10le -color_primaries bt2020 -color_trc smpte2084 -colorspace bt2020nc";
    private const string Hlg = "-color_primaries bt2020 -color_trc arib-std-b67 -colorspace bt2020nc";

    private readonly TempFolder folder = new();

    public string this[string name] => folder[name];

    public async ValueTask InitializeAsync()
    {
        WriteInputs();
        await EncodeAsync();
        await RemuxAsync();
    }

    public ValueTask DisposeAsync() => folder.DisposeAsync();

    /// <summary>Runs a program in a folder. Its arguments are separated by spaces.</summary>
    internal static Task RunInAsync(string directory, string program, params string[] arguments) =>
        Shell.RunAsync(["env", "-C", directory, program, .. arguments.SelectMany(line => line.Split(' '))]);

    private void WriteInputs()
    {
        File.WriteAllText(this["in.srt"], "1\n00:00:00,100 --> 00:00:00,900\nHello\n");
        File.WriteAllText(this["in.vtt"], "WEBVTT\n\n00:00.100 --> 00:00.900\nHello\n");
        File.WriteAllText(
            this["in.ogm"],
            "CHAPTER01=00:00:00.000\nCHAPTER01NAME=Één\nCHAPTER02=00:00:00.750\nCHAPTER02NAME=\n");
        File.WriteAllText(
            this["in.meta"],
            ";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/1000\nSTART=0\nEND=400\ntitle=Früh\n"
            + "[CHAPTER]\nTIMEBASE=1/1000\nSTART=400\nEND=1000\ntitle=Late\n");

        // From 128 bytes on, ffmpeg writes the size of an MP3's list of chapters in a form of its own.
        var chapters = Enumerable.Range(0, 40).Select(i => $"[CHAPTER]\nTIMEBASE=1/50\nSTART={i}\nEND={i + 1}\n");
        File.WriteAllText(this["many.meta"], $";FFMETADATA1\n{string.Concat(chapters)}");
        File.WriteAllText(
            this["in.xml"],
            "<Tags><Tag><Simple><Name>ARTIST</Name><String>Ann</String></Simple>"
            + "<Simple><Name>COMMENT</Name><String>Hallo</String><TagLanguage>ger</TagLanguage></Simple></Tag>"
            + "<Tag><Targets><TargetType>ALBUM</TargetType></Targets>"
            + "<Simple><Name>TITLE</Name><String>Box</String></Simple></Tag></Tags>");
        File.WriteAllText(
            this["track.xml"],
            "<Tags><Tag><Simple><Name>TITLE</Name><String>Tagged</String></Simple></Tag></Tags>");
        File.WriteAllBytes(this["in.ttf"], Encoding.ASCII.GetBytes(new string('f', 6000)));
        File.WriteAllBytes(this["in.png"], TestArchive.Picture(16, 16, SKColors.Red, SKEncodedImageFormat.Png));
        File.WriteAllBytes(this["in.sup"], BluRaySubtitle());
    }

    private Task EncodeAsync() => RunInAsync(
        folder.Path,
        "ffmpeg",
        "-v error -f lavfi -i color=size=70x66:rate=5:d=1.2 -f lavfi -i sine=d=1.2:r=48000 -i in.srt -i in.png",
        "-fix_sub_duration -i in.sup -i in.meta -f lavfi -i anoisesrc=d=1:r=44100:seed=1,adelay=1000 -i many.meta",

        "-map 0 -map 1 -map 1 -map 1 -map 1 -map 1 -map 1 -map 2 -map 2 -map 4 -map 4 -strict -2",
        "-c:a:0 aac -c:a:1 ac3 -ac:a:1 6 -b:a:1 96k -c:a:2 eac3 -ac:a:2 2 -b:a:2 32k -c:a:3 dca -b:a:3 320k",
        "-c:a:4 truehd -ac:a:4 2 -c:a:5 flac -c:s:0 srt -c:s:1 ass -c:s:2 copy -c:s:3 dvdsub",
        "-metadata:s:a:0 language=jpn -metadata:s:a:1 title=Commentary -disposition:a:1 default",
        "-disposition:s:1 forced",
        $"-attach in.ttf -metadata:s:t mimetype=font/ttf {VideoTags} film.mkv",

        $"-map 0 -map 1 {Hevc} {Pq} -c:a aac -af aformat=channel_layouts=5.1(side) hdr.mkv",
        $"-map 0 -map 1 -map 2 {Av1} {Pq} -c:a libopus -ac 6 av1.webm",
        $"-map 0 -map 1 -c:v libvpx-vp9 -deadline realtime {Hlg} -c:a libvorbis vp9.webm",
        $"-map 1 -c:a libmp3lame -attach in.png -metadata:s:t mimetype=image/png {Tags} album.mka",

        "-map 0 -map 1 -map 1 -map 1 -map 1 -map 1 -map 2 -map 4 -map 3 -c:v:0 libx264 -c:v:1 copy -flags:v:0 +ildct",
        "-pix_fmt:v:0 yuv444p -c:a:0 aac -c:a:1 ac3 -ac:a:1 6 -b:a:1 96k -c:a:2 eac3 -b:a:2 32k -c:a:3 libopus",
        "-c:a:4 libmp3lame -c:s:0 mov_text -c:s:1 dvdsub -disposition:v:1 attached_pic -disposition:s:0 forced",
        $"-metadata:s:a:0 language=deu -strict -2 {VideoTags} -metadata location=+48.8577-002.2950/ film.mp4",

        $"-map 0 -map 1 {Hlg} -ac 2 -metadata:s:a language=ger -timecode 01:00:00:00 -movflags use_metadata_tags",
        "-metadata com.apple.quicktime.model=iPhone -metadata com.apple.quicktime.location.ISO6709=+1.5-2.5/",
        "-metadata com.apple.quicktime.creationdate=2020-01-02T03:04:05+0100 phone.mov",

        "-map 1 -map_chapters -1 -frag_duration 400000 -movflags dash+global_sidx -f mp4 dash.m4a",
        $"-map 1 -map 3 -ar 22050 -c:v copy -disposition:v attached_pic -movflags faststart {Tags} book.m4b",
        $"-map 1 -c:a alac -ar 8000 {Tags} lossless.m4a",
        $"-map 1 -map 3 -c:v copy -b:a 32k -id3v2_version 3 -write_id3v1 1 {Tags} cbr.mp3",
        $"-map 6 -map_chapters 7 -q:a 6 -ac 2 {VideoTags} vbr.mp3",
        "-map 6 -map_chapters -1 -b:a 48k -write_xing 0 -id3v2_version 0 bare.mp3",
        $"-map 1 -map 3 -ar 8000 -c:v copy -disposition:v attached_pic {Tags} song.flac",
        $"-map 1 -c:a libvorbis -ac 2 {Tags} -metadata:s language=eng song.ogg",
        $"-map 1 -b:a 16k {Tags} -metadata lyrics={new string('l', 70_000)} song.opus",
        $"-map 1 -ar 8000 -c:a pcm_s24le {Tags} song.wav",
        $"-map 1 {Tags} song.wma",
        $"-map 1 -ar 8000 -write_id3v2 1 -id3v2_version 3 {Tags} song.aiff",

        "-map 0 -live 1 live.mkv",
        "-map 0 -map 1 -movflags frag_keyframe+empty_moov fragments.mp4",
        "-map 0 -c:v ffv1 ffv1.mkv",
        "-map 6 -q:a 6 -write_xing 0 guessed.mp3",
        "-map 1 -b:a 16k -output_ts_offset 100 late.opus",
        "-map 0 old.avi");

    private async Task RemuxAsync()
    {
        await RunInAsync(
            folder.Path,
            "ffmpeg",
            "-v error -i hdr.mkv -i av1.webm -i vp9.webm -i film.mkv",
            "-map 0 -c copy -tag:v hvc1 hdr.mp4",
            "-map 0:v -c copy hdr.hevc",
            "-map 1:v -map 2:v -map 3:a:5 -c copy -strict -2 av1.mp4",
            "-map 3:v -c copy -metadata:s:v rotate=90 turned.mp4");

        // From a bare stream, mkvmerge makes a file that states HDR only in the codec's header.
        await RunInAsync(
            folder.Path,
            "mkvmerge",
            "-q -o merged.mkv --title Merged --chapter-charset UTF-8 --chapters in.ogm --global-tags in.xml",
            "--attach-file in.png --default-duration 0:5fps hdr.hevc --no-chapters --no-global-tags -D film.mkv",
            "--language 0:en --forced-display-flag 0 --default-track-flag 0:no --tags 0:track.xml in.srt",
            "--language 0:pt-BR --track-name 0:Português in.vtt");
        await RunInAsync(folder.Path, "mkvmerge", "-q -o merged.webm --webm -S av1.webm --no-chapters vp9.webm");
    }

    // ffmpeg has no encoder for PGS. This shows two pixels by two, and then clears them.
    private static byte[] BluRaySubtitle()
    {
        byte[] screen = [0, 70, 0, 66, 0x10];
        return
        [
            .. Segment(9_000, 0x16, [.. screen, 0, 0, 0x80, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0]),
            .. Segment(9_000, 0x17, [1, 0, 0, 0, 0, 0, 0, 2, 0, 2]),
            .. Segment(9_000, 0x14, [0, 0, 1, 235, 128, 128, 255]),
            .. Segment(9_000, 0x15, [0, 0, 0, 0xC0, 0, 0, 12, 0, 2, 0, 2, 1, 1, 0, 0, 1, 1, 0, 0]),
            .. Segment(9_000, 0x80, []),
            .. Segment(63_000, 0x16, [.. screen, 0, 1, 0, 0, 0, 0]),
            .. Segment(63_000, 0x80, []),
        ];

        static byte[] Segment(ushort time, byte type, byte[] body) =>
            [.. "PG"u8, 0, 0, (byte)(time >> 8), (byte)time, 0, 0, 0, 0, type, 0, (byte)body.Length, .. body];
    }
}
