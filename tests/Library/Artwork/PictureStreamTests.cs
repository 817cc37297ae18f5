using Lada.Grains.Library.Artwork;

namespace Lada.Tests.Library.Artwork;

[Fast]
public class PictureStreamTests
{
    [Fact]
    public void A_read_that_fails_looks_like_the_end_and_is_thrown_afterwards()
    {
        // Nothing is mapped at the address 0, so this file answers as a bad disk does.
        using var file = new PictureStream("/proc/self/mem");

        Assert.Equal(0, file.Read(new byte[16].AsSpan()));
        Assert.Throws<IOException>(file.RequireWhole);
    }
}
