using Lada.Grains.Features.Music;

namespace Lada.Tests.Library.Media;

[Fast]
public sealed class Mp3LengthTests : IAsyncDisposable
{
    private readonly TempFolder folder = new();

    public ValueTask DisposeAsync() => folder.DisposeAsync();

    [Fact]
    public async Task Twenty_seconds_at_32_kilobits_last_twenty_seconds()
    {
        await MediaSamples.RunInAsync(folder.Path, "ffmpeg", "-v error -f lavfi -i sine=d=20 -b:a 32k low.mp3");

        var tags = (await TagReader.ReadAsync(folder["low.mp3"], default)).Tags;
        Assert.Equal(20, tags.Duration, tolerance: 0.1);
    }

    [Fact]
    public async Task The_length_is_right_for_every_sample_rate_and_kind_of_bit_rate()
    {
        const int Seconds = 3;
        int[] sampleRates = [8_000, 11_025, 12_000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000];
        var outputs =
            from sampleRate in sampleRates
            from channels in (int[])[1, 2]
            from bitRate in (string[])["-b:a 32k", "-q:a 4"]
            let name = $"{sampleRate}-{channels}{bitRate[..2]}"
            select $"-map 0 -ar {sampleRate} -ac {channels} -c:a libmp3lame -compression_level 9 {bitRate} "
                + $"-f tee {name}-noted.mp3|[write_xing=0]{name}-bare.mp3";

        // The noise begins after a silence, so that a variable bit rate cannot be told from the first frames.
        await MediaSamples.RunInAsync(
            folder.Path, "ffmpeg", ["-v error -f lavfi -i anoisesrc=d=1.5:seed=1,adelay=1500", .. outputs]);

        var paths = Directory.GetFiles(folder.Path);
        Assert.Equal(sampleRates.Length * 8, paths.Length);
        await Assert.AllAsync(paths, async path =>
        {
            // An encoder adds up to three frames, which at 8 kHz last 72 ms each.
            var tags = (await TagReader.ReadAsync(path, default)).Tags;
            Assert.InRange(tags.Duration, Seconds, Seconds + 0.22);

            var needsCounting = path.EndsWith("-q-bare.mp3", StringComparison.Ordinal);
            Assert.Equal(needsCounting, HeaderReading.TryRead(path) is null);
        });
    }
}
