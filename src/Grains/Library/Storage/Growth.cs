namespace Lada.Grains.Library.Storage;

/// <summary>The size of a root on one day.</summary>
internal readonly record struct SizeSample(DateOnly Day, long Bytes);

/// <summary>How a root has grown lately.</summary>
/// <param name="Bytes">Without the one-off changes. It is negative if the root has shrunk.</param>
/// <param name="OneOffBytes">The sum of the changes that say nothing about the future, such as a folder that was moved in.</param>
[GenerateSerializer, Immutable, Alias("storage-growth")]
internal sealed record Growth(long Bytes, double BytesPerDay, long OneOffBytes)
{
    public const int DaysLookedBack = 30;
    public const int LeastDays = 7;

    private const int LeastSamples = 5;

    // A weekly show comes four times in a month, so that many changes of one size are a habit.
    private const int MostOneOffs = 3;
    private const int OneOffFactor = 5;

    /// <summary>Null if there is too little history to tell growth from a one-off change.</summary>
    /// <param name="samples">One for each day at most, the oldest first.</param>
    public static Growth? Of(List<SizeSample> samples)
    {
        if (samples.Count < LeastSamples || samples[^1].Day.DayNumber - samples[0].Day.DayNumber < LeastDays)
        {
            return null;
        }

        var steepestFirst = samples.Zip(samples.Skip(1), Step.Between).OrderByDescending(step => step.Steepness).ToList();
        var oneOffs = CountOneOffs(steepestFirst);
        var usual = steepestFirst[oneOffs..];
        var bytes = usual.Sum(step => step.Bytes);
        return new Growth(bytes, (double)bytes / usual.Sum(step => step.Days), steepestFirst[..oneOffs].Sum(step => step.Bytes));
    }

    /// <summary>That of several roots together. Null if none of them has enough history.</summary>
    public static Growth? Sum(IEnumerable<Growth?> parts)
    {
        var known = parts.OfType<Growth>().ToList();
        return known.Count == 0
            ? null
            : new Growth(known.Sum(part => part.Bytes), known.Sum(part => part.BytesPerDay), known.Sum(part => part.OneOffBytes));
    }

    // The steepest few steps are one-offs if each is several times as steep as all the others.
    private static int CountOneOffs(List<Step> steepestFirst)
    {
        for (var count = Math.Min(MostOneOffs, steepestFirst.Count / 2); count > 0; count--)
        {
            if (steepestFirst[count - 1].Steepness > OneOffFactor * steepestFirst[count].Steepness)
            {
                return count;
            }
        }

        return 0;
    }

    private readonly record struct Step(long Bytes, int Days)
    {
        public double Steepness => Math.Abs((double)Bytes / Days);

        public static Step Between(SizeSample earlier, SizeSample later) =>
            new(later.Bytes - earlier.Bytes, later.Day.DayNumber - earlier.Day.DayNumber);
    }
}
