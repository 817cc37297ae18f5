namespace Lada.Grains.Library.Media;

/// <summary>A stretch of a recording, in seconds. One that runs to the recording's end ends at infinity.</summary>
[GenerateSerializer, Immutable, Alias("stretch")]
internal readonly record struct TimeRange(double Start, double End)
{
    public const double ToTheEnd = double.PositiveInfinity;

    /// <summary>What is played from a given second on. It is empty if a skip runs from there to the end.</summary>
    /// <param name="skips">In order, and apart from one another.</param>
    public static List<TimeRange> Between(IEnumerable<TimeRange> skips, double from = 0)
    {
        var played = new List<TimeRange>();
        foreach (var skip in skips.Where(skip => skip.End > from))
        {
            if (skip.Start > from)
            {
                played.Add(new TimeRange(from, skip.Start));
            }

            from = skip.End;
        }

        return from == ToTheEnd ? played : [.. played, new TimeRange(from, ToTheEnd)];
    }
}
