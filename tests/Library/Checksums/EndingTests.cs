using Lada.Grains.Library.Media.Endings;

namespace Lada.Tests.Library.Checksums;

[Fast]
public sealed class EndingTests : IAsyncDisposable
{
    private readonly TempFolder folder = new();

    public static TheoryData<string> Containers => [.. SampleFiles.Videos, .. SampleFiles.Sounds, .. SampleFiles.Pictures];

    public ValueTask DisposeAsync() => folder.DisposeAsync();

    [Theory]
    [MemberData(nameof(Containers))]
    public async Task A_cut_shows_wherever_it_falls_and_a_whole_file_shows_none(string extension)
    {
        var whole = await SampleFiles.OfAsync(extension);
        Assert.True(EndingOf(whole, extension) <= Ending.Whole);
        var random = new Random(1);
        int[] lengths = [0, 5, whole.Length / 3, .. Enumerable.Range(0, 60).Select(_ => random.Next(whole.Length - 16))];
        Assert.All(lengths, length => Assert.True(EndingOf(whole[..length], extension) >= Ending.Ragged, $"at {length} of {whole.Length}"));
        Assert.Equal(Ending.Cut, EndingOf(whole[..(whole.Length / 3)], extension));
    }

    [Theory]
    [InlineData(".ts")]
    [InlineData(".plain.mp3")]
    public async Task A_format_with_no_length_shows_a_cut_inside_a_frame_but_does_not_prove_it(string extension)
    {
        var whole = await SampleFiles.OfAsync(extension);
        Assert.Equal(Ending.Unknown, EndingOf(whole, extension));
        Assert.Equal(Ending.Ragged, EndingOf(whole[..((whole.Length / 3) + 7)], extension));
    }

    [Fact]
    public async Task A_fragmented_mp4_is_whole_only_with_its_index()
    {
        var whole = await SampleFiles.OfAsync(".frag.mp4");
        Assert.Equal(Ending.Whole, EndingOf(whole, ".mp4"));
        Assert.Equal(Ending.Unknown, EndingOf(whole[..(whole.AsSpan().LastIndexOf("moof"u8) - 4)], ".mp4"));
        Assert.Equal(Ending.Cut, EndingOf(whole[..(whole.Length / 2)], ".mp4"));
    }

    [Theory]
    [MemberData(nameof(Containers))]
    public async Task What_a_tagger_or_a_phone_appends_is_no_cut(string extension)
    {
        var whole = await SampleFiles.OfAsync(extension);
        byte[] id3v1 = [.. "TAG"u8, .. new byte[125]];
        Assert.All([id3v1, LoopbackSite.Noise(3_000)], trailer => Assert.NotEqual(Ending.Cut, EndingOf([.. whole, .. trailer], extension)));
    }

    [Theory]
    [MemberData(nameof(Containers))]
    public async Task No_damage_causes_an_exception(string extension)
    {
        var whole = await SampleFiles.OfAsync(extension);
        var random = new Random(2);
        for (var round = 0; round < 60; round++)
        {
            var bytes = whole[..random.Next(24, whole.Length)];
            for (var harm = 0; harm < 4; harm++)
            {
                bytes[random.Next(4, Math.Min(bytes.Length, 120))] = (byte)(harm % 2 == 0 ? 0xFF : random.Next(256));
            }

            Assert.True(Enum.IsDefined(EndingOf(bytes, extension)));
        }
    }

    [Fact]
    public void A_zim_file_states_its_length()
    {
        var zims = Directory.GetFiles(Checkout.SharedData("zim"), "*.zim");
        Assert.All(zims, zim => Assert.Equal(Ending.Whole, FileEndings.Read(zim)));
        Assert.All(zims, zim => Assert.Equal(Ending.Cut, EndingOf(File.ReadAllBytes(zim)[..^1], ".zim")));
    }

    private Ending EndingOf(byte[] content, string extension)
    {
        File.WriteAllBytes(folder["file"], content);
        return FileEndings.Read(folder["file"], Path.GetExtension(extension));
    }
}
