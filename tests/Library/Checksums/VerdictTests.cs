using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Media.Endings;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Tests.Library.Checksums;

[Fast]
public class VerdictTests
{
    private const long Then = (5_000 * TimeSpan.TicksPerSecond) + 1_234_567;
    private const long Later = Then + TimeSpan.TicksPerSecond;

    [Theory]
    [InlineData(1000, Then, "Whole", "Whole", "OtherBytes")]
    [InlineData(1000, Then + 3, "Whole", "Whole", "OtherBytes")]
    [InlineData(1000, Then - 1_234_567, "Whole", "Whole", "OtherBytes")]
    [InlineData(1000, Later, "Whole", "Whole", "Edited")]
    [InlineData(300, Later, "Whole", "Whole", "Edited")]
    [InlineData(300, Later, "Whole", "Cut", "CutShort")]
    [InlineData(300, Later, "Unknown", "Ragged", "CutShort")]
    [InlineData(1200, Later, "Unknown", "Ragged", "Edited")]
    [InlineData(900, Later, "Ragged", "Ragged", "Edited")]
    [InlineData(900, Later, "Cut", "Cut", "Edited")]
    [InlineData(300, Later, "Unknown", "Unknown", "Edited")]
    [InlineData(300, Then, "Unknown", "Unknown", "CutShort")]
    [InlineData(900, Then, "Whole", "Whole", "Edited")]
    [InlineData(1100, Then, "Unknown", "Unknown", "Edited")]
    public void Other_bytes_are_judged_by_size_time_and_ending(long size, long ticks, string before, string after, string expected)
    {
        var verdict = Verdicts.Judge(Known(Enum.Parse<Ending>(before)), new FileReading("new", size, ticks, Enum.Parse<Ending>(after), ""));
        Assert.Equal(expected, verdict.Finding == Finding.Damaged ? $"{verdict.Damage}" : $"{verdict.Finding}");
    }

    [Theory]
    [InlineData("OtherBytes", 1000, "Damaged")]
    [InlineData("CutShort", 300, "Damaged")]
    [InlineData("CutShort", 990, "Edited")]
    [InlineData("Unreadable", 990, "Edited")]
    public void An_edit_of_a_damaged_file_clears_it_only_if_it_is_a_new_copy(string damage, long size, string expected)
    {
        var known = Known(Ending.Whole) with { Damage = Enum.Parse<Damage>(damage) };
        Assert.Equal(expected, $"{Verdicts.Judge(known, new FileReading("new", size, Later, Ending.Whole, "")).Finding}");
        Assert.Equal(Finding.Unchanged, Verdicts.Judge(known, new FileReading("old", 1000, Later, Ending.Whole, "")).Finding);
    }

    [Theory]
    [InlineData("Cut", "Damaged")]
    [InlineData("Ragged", "First")]
    public void A_file_with_no_checksum_is_damaged_only_on_proof(string ending, string expected)
    {
        var found = new FileReading("new", 5, Then, Enum.Parse<Ending>(ending), "");
        Assert.Equal(expected, $"{Verdicts.Judge(new Checksum(), found).Finding}");
    }

    [Theory]
    [InlineData("zfs", "tank/media/movies", "tank")]
    [InlineData("nfs4", "nas:/export/photos", "nas")]
    [InlineData("cifs", "//nas/music", "nas")]
    [InlineData("fuse.mergerfs", "a:b", "0:77")]
    public void Folders_of_one_pool_or_server_share_a_reader(string type, string source, string expected) =>
        Assert.Equal(expected, PhysicalDisks.NameOf(new Mount("0:77", type, source)));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(4 << 20)]
    [InlineData((9 << 20) + 4_097)]
    public async Task A_file_is_hashed_whole_and_leaves_nothing_in_the_page_cache(int length)
    {
        await using var folder = new TempFolder();
        await File.WriteAllBytesAsync(folder["file"], LoopbackSite.Noise(length));
        var expected = Keeping.Sha256(folder["file"]);
        await Shell.RunAsync("dd", "if=/dev/null", $"of={folder["file"]}", "oflag=nocache", "conv=notrunc,fdatasync", "count=0");
        var cachedBefore = await CachedBytesAsync(folder["file"]);

        using var hasher = new FileHasher();
        Assert.Equal(expected, (await hasher.HashAsync(folder["file"], CancellationToken.None)).Sha256);
        Assert.Equal(cachedBefore, await CachedBytesAsync(folder["file"]));
    }

    [Fact]
    public async Task A_file_that_changes_while_it_is_read_gets_no_verdict()
    {
        await using var folder = new TempFolder();
        await File.WriteAllBytesAsync(folder["file"], LoopbackSite.Noise(1_000));
        using var hasher = new FileHasher
        {
            Pace = _ =>
            {
                File.AppendAllText(folder["file"], "more");
                return TimeSpan.Zero;
            },
        };
        Assert.False((await hasher.HashAsync(folder["file"], CancellationToken.None)).IsSteady);
    }

    [Fact]
    public async Task The_readers_threads_have_the_idle_priority()
    {
        using var hasher = new FileHasher();
        var thread = await hasher.RunAsync(() => Path.GetFileName(new FileInfo("/proc/thread-self").LinkTarget!));
        Assert.Equal("idle", (await Shell.RunAsync("ionice", "-p", thread)).Trim());
        Assert.Equal("19", File.ReadAllText($"/proc/{thread}/stat").Split(") ")[1].Split(' ')[16]);
    }

    private static Checksum Known(Ending ending) => new() { Sha256 = "old", Size = 1000, ModifiedTicks = Then, Ending = ending };

    private static Task<string> CachedBytesAsync(string file) =>
        Shell.RunAsync("fincore", "--bytes", "--noheadings", "--output", "RES", file);
}
