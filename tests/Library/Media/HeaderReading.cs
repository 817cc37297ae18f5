using System.Text.Json;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Media.Headers;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Tests.Library.Media;

/// <summary>One reading of a file's headers, with what it has cost.</summary>
internal sealed record HeaderReading(MediaFacts? Facts, long Lookups, long BytesRead, long BytesAllocated)
{
    // An Ogg stream that starts this little after zero is read as if it started at zero.
    private const double DurationTolerance = 0.05;

    public static HeaderReading Of(byte[] content, string name)
    {
        using var file = new NamelessFile(content);
        return Of(file.Path, name);
    }

    public static HeaderReading Of(string path, string name)
    {
        using var handle = Disk.OpenRead(path);
        using var file = HeaderFile.Open(handle);
        var allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
        var facts = HeaderFormats.Read(file, name);
        var allocated = GC.GetAllocatedBytesForCurrentThread() - allocatedBefore;
        return new HeaderReading(facts, file.Lookups, file.BytesRead, allocated);
    }

    public static MediaFacts? TryRead(string path)
    {
        using var handle = Disk.OpenRead(path);
        return MediaHeaders.TryRead(handle, Path.GetFileName(path));
    }

    public static async Task AssertAgreesWithFfprobeAsync(string path)
    {
        var read = TryRead(path);
        Assert.True(read is not null, $"{Path.GetFileName(path)} was left to ffprobe.");
        AssertEqual(await Ffmpeg.ProbeAsync(path, default), read);
    }

    public static void AssertEqual(MediaFacts probed, MediaFacts read)
    {
        Assert.Equal(probed.Duration, read.Duration, DurationTolerance);
        Assert.Equal(JsonSerializer.Serialize(probed.Streams), JsonSerializer.Serialize(read.Streams));
        Assert.Equal(probed.Chapters, read.Chapters);
        Assert.Equal(probed.IsTurned, read.IsTurned);
        Assert.Equal(WantedTags(probed), WantedTags(read));
        Assert.Equal(probed.HasCover && probed.Width == 0, read.HasCover && read.Width == 0);
    }

    private static List<string> WantedTags(MediaFacts facts)
    {
        var wanted = facts.Tags.Where(tag => TagNames.IsWanted(tag.Key));
        return [.. wanted.Select(tag => $"{tag.Key.ToLowerInvariant()}={tag.Value}").Order(StringComparer.Ordinal)];
    }
}
