namespace Lada.Grains.Jobs.Attempts;

/// <summary>Counts the bytes of one attempt, tells their speed, and says how long to wait to keep to a rate.</summary>
internal sealed class Meter(TimeProvider time)
{
    private const double BurstSeconds = 0.1;
    private const double SmoothingSeconds = 3;

    private readonly Lock gate = new();
    private readonly long began = time.GetTimestamp();
    private (double At, long Bytes) sampled;
    private double paidUntil;
    private double speed;

    /// <summary>In bytes a second; 0 for no limit.</summary>
    public long Rate { get; set; }

    public long Bytes { get; private set; }

    private double Now => time.GetElapsedTime(began).TotalSeconds;

    public TimeSpan Count(int bytes)
    {
        lock (gate)
        {
            Bytes += bytes;
            var now = Now;
            var rate = Rate;
            paidUntil = rate == 0 ? now : Math.Max(paidUntil, now - BurstSeconds) + ((double)bytes / rate);
            return TimeSpan.FromSeconds(Math.Max(0, paidUntil - now));
        }
    }

    /// <summary>In bytes a second, over the last few.</summary>
    public double SampleSpeed()
    {
        lock (gate)
        {
            var now = Now;
            var elapsed = now - sampled.At;
            if (elapsed > 0)
            {
                var latest = (Bytes - sampled.Bytes) / elapsed;
                speed = speed == 0 ? latest : speed + ((latest - speed) * Math.Min(1, elapsed / SmoothingSeconds));
                sampled = (now, Bytes);
            }

            return speed;
        }
    }
}
