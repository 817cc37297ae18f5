using Lada.Grains.Library.Media.Headers;
using Lada.Grains.Library.Media.Headers.Codecs;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Tests.Library.Media;

/// <summary>Headers of kinds that ffmpeg's encoders do not write.</summary>
[Fast]
public class CodecHeaderTests
{
    [Fact]
    public void The_colours_of_hevc_are_found_after_every_optional_part()
    {
        // This set has scaling lists, raw blocks, and listed, predicted and long-term references.
        // ffmpeg decodes it as 1920x1080 with the colours bt2020 and smpte2084.
        var set = Convert.FromHexString(
            "420101022000000300900000030000030078A003C0801107CAD96779244BFFFFAABFFFFFFFFFFFFFFFF557"
            + "FFFFFFFFFFFFFFFF557FFFFFFFFFFFFFFFF7BBD08D2AAF8E3FD02F9A8488048040");
        byte[] record = [.. new byte[22], 1, 33, 0, 1, 0, (byte)set.Length, .. set];

        Assert.Equal(new VideoFormat(1920, 1080, new ColourDescription(9, 16)), Read(record, HevcHeader.Read));
    }

    [Theory]
    [InlineData("1208", 1)] // Mono at 44.1 kHz is too fast to be the core of HE-AAC.
    [InlineData("138856E500", 1)] // Mono at 22 kHz, which says that it is not HE-AAC.
    [InlineData("1388", 0)] // Mono at 22 kHz, which does not say.
    [InlineData("EB8A0800", 2)] // HE-AAC v2 makes stereo of one channel.
    [InlineData("11B8", 8)] // Layout 7 is 7.1.
    [InlineData("11", 0)] // It is cut short.
    public void The_channels_of_aac_are_given_only_where_they_are_sure(string header, int channels) =>
        Assert.Equal(channels, Read(Convert.FromHexString(header), AacHeader.Channels));

    private static T Read<T>(byte[] content, Func<FileSlice, T> read)
    {
        using var nameless = new NamelessFile(content);
        using var handle = Disk.OpenRead(nameless.Path);
        using var file = HeaderFile.Open(handle);
        return read(file.Content);
    }
}
