using Lada.Grains.Library.Media;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;

namespace Lada.Tests.Library.Media;

[Fast, Collection(nameof(MediaSamples))]
public class HeaderAgreementTests(MediaSamples samples)
{
    public static TheoryData<string> Ordinary => [.. MediaSamples.Ordinary];

    public static TheoryData<string> Doubtful => [.. MediaSamples.Doubtful];

    // ffprobe too gives a FLAC file the length in its header, and an MP3 with no note is as long as its bytes.
    public static TheoryData<string> WithStatedSize => [.. MediaSamples.Ordinary.Except(["song.flac", "bare.mp3"])];

    [Theory, MemberData(nameof(Ordinary))]
    public Task An_ordinary_file_is_read_in_process_as_ffprobe_reads_it(string name) =>
        HeaderReading.AssertAgreesWithFfprobeAsync(samples[name]);

    [Fact]
    public async Task Real_music_is_read_in_process_as_ffprobe_reads_it()
    {
        var paths = Directory.GetFiles(Checkout.SharedData("music")).Where(MediaTypes.IsAudio).ToList();
        Assert.NotEmpty(paths);
        foreach (var path in paths)
        {
            await HeaderReading.AssertAgreesWithFfprobeAsync(path);
        }
    }

    [Fact]
    public void A_film_lists_its_streams_and_chapters()
    {
        var film = HeaderReading.TryRead(samples["film.mkv"])!;

        Assert.Equal(
            "h264 aac ac3 eac3 dts truehd flac subrip ass hdmv_pgs_subtitle dvd_subtitle",
            string.Join(' ', film.Streams.Select(stream => stream.Codec)));
        Assert.Equal("jpn", film.Streams[1].Language);
        Assert.Equal(
            new MediaStream(2, StreamKind.Audio, "ac3") { Title = "Commentary", Channels = 6, IsDefault = true },
            film.Streams[2]);
        Assert.Equal(["ass"], film.Streams.Where(stream => stream.IsForced).Select(stream => stream.Codec));
        Assert.Equal([new Chapter(0, "Früh"), new Chapter(0.4, "Late")], film.Chapters);
    }

    [Fact]
    public void Hdr_is_found_in_the_container_and_in_the_codec() => Assert.Equal(
        ["hdr.mkv", "merged.mkv", "merged.webm", "av1.webm", "vp9.webm", "hdr.mp4", "av1.mp4", "phone.mov"],
        MediaSamples.Ordinary.Where(name => HeaderReading.TryRead(samples[name])!.Streams[0].IsHdr));

    [Fact]
    public void An_upright_video_is_turned() => Assert.Equal(
        ["turned.mp4"],
        MediaSamples.Ordinary.Where(name => HeaderReading.TryRead(samples[name])!.IsTurned));

    [Theory, MemberData(nameof(Doubtful))]
    public void A_doubtful_file_is_not_read_in_process(string name) =>
        Assert.Null(HeaderReading.TryRead(samples[name]));

    [Theory, MemberData(nameof(WithStatedSize))]
    public void A_file_that_is_cut_short_is_not_read_in_process(string name)
    {
        var content = File.ReadAllBytes(samples[name]);
        foreach (var length in (int[])[0, 3, 40, content.Length / 2, content.Length * 9 / 10])
        {
            Assert.Null(HeaderReading.Of(content[..length], name).Facts);
        }
    }

    [Fact]
    public async Task Ffprobe_describes_what_is_not_read_in_process()
    {
        var facts = await MediaHeaders.ReadAsync(samples["ffv1.mkv"], default);
        Assert.Equal("ffv1", Assert.Single(facts.Streams).Codec);
    }

    [Fact]
    public async Task Ffprobe_refuses_what_is_no_media()
    {
        using var page = new NamelessFile("<html>Not found</html>");
        await Assert.ThrowsAsync<ProgramFailedException>(() => MediaHeaders.ReadAsync(page.Path, default));
    }

    [Fact]
    public Task A_missing_file_is_an_error_of_the_disk() =>
        Assert.ThrowsAsync<IOException>(() => MediaHeaders.ReadAsync(samples["absent.mkv"], default));
}
