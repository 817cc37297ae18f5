using CsCheck;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Tests.Platform.FileSystem;

[Fast]
public class FileNameTests
{
    [Fact]
    public void Any_bytes_come_back_from_their_name()
    {
        // 0xEF 0x9E and 0xEF 0x9F begin the very characters that stand for bytes.
        var bytes = Gen.Frequency((1, Gen.Byte[1, 255]), (2, Gen.OneOf<byte>(0x61, 0xC3, 0xA9, 0xEF, 0x9E, 0x9F, 0x80))).Array[
            0,
            20
        ];
        bytes.HoldsFor(
            name => Assert.Equal(name, FileNames.ToBytes(FileNames.FromBytes(name)).TakeWhile(one => one != 0)),
            count: 2_000);
    }

    [Fact]
    public void A_latin_1_name_is_shown_with_its_accents() =>
        Assert.Equal("café", FileNames.Display(FileNames.FromBytes([.. "caf"u8, 0xE9])));
}
