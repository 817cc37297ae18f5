using CsCheck;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Media.Headers.Audio;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Tests.Library.Media;

[Collection(nameof(MediaSamples))]
public class HeaderFuzzTests(MediaSamples samples)
{
    private const int Kilobyte = 1024;

    public static TheoryData<string> Ordinary => [.. MediaSamples.Ordinary];

    [Theory, Fast, MemberData(nameof(Ordinary))]
    public void Damage_causes_no_exception_and_little_work(string name) => Fuzz(samples[name], count: 500);

    [Fact(Explicit = true)]
    public void Much_more_damage_causes_no_exception_and_little_work()
    {
        var real = Directory.GetFiles(Checkout.SharedData("music")).Where(MediaTypes.IsAudio);
        foreach (var path in MediaSamples.Ordinary.Select(name => samples[name]).Concat(real))
        {
            Fuzz(path, count: 100_000);
        }

        FuzzCounting(count: 100_000);
    }

    [Fact, Fast]
    public void Counting_the_frames_of_a_damaged_mp3_causes_no_exception() => FuzzCounting(count: 300);

    private void FuzzCounting(uint count)
    {
        DamagedCopiesOf(samples["guessed.mp3"]).HoldsForAccepted(
            Count, facts => Assert.InRange(facts.Duration, 0, 3), leastAccepted: (int)count / 2, count);

        static MediaFacts[] Count(byte[] content)
        {
            using var file = new NamelessFile(content);
            using var handle = Disk.OpenRead(file.Path);
            return Mp3Reader.TryReadWhole(handle, default) is { } facts ? [facts] : [];
        }
    }

    private static Gen<byte[]> DamagedCopiesOf(string path)
    {
        var original = File.ReadAllBytes(path);
        return Mutation.Any.Array[1, 4].Select(
            mutations => mutations.Aggregate(original.ToArray(), (content, mutation) => mutation.Apply(content)));
    }

    private static void Fuzz(string path, uint count)
    {
        // The first reading sets up tables and patterns, which is no cost of a damaged file.
        Assert.NotNull(HeaderReading.TryRead(path));
        DamagedCopiesOf(path).HoldsForAccepted(Read, AssertPlausible, leastAccepted: (int)count / 10, count);

        MediaFacts[] Read(byte[] content)
        {
            var reading = HeaderReading.Of(content, path);
            Assert.InRange(reading.Lookups, 0, 10_000);
            Assert.InRange(reading.BytesRead, 0, 512 * Kilobyte);
            Assert.InRange(reading.BytesAllocated, 0, 1024 * Kilobyte);
            return reading.Facts is null ? [] : [reading.Facts];
        }
    }

    private static void AssertPlausible(MediaFacts facts)
    {
        Assert.InRange(facts.Duration, double.Epsilon, Chapter.LongestDuration);
        Assert.NotEmpty(facts.Streams);
        Assert.All(facts.Chapters, chapter => Assert.InRange(chapter.Start, 0, Chapter.LongestDuration));
    }
}
