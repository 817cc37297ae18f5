using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Checksums;

/// <summary>When and how fast Lada reads the archive by itself. The property names are the stored format.</summary>
[GenerateSerializer, Immutable, Alias("scrub-settings")]
internal sealed record ScrubSettings
{
    private const long LeastRate = 100_000;

    /// <summary>As a source's schedule is written.</summary>
    [Id(0)] public string Schedule { get; init; } = "30d";

    /// <summary>In bytes a second for each disk; 0 for no limit. The default leaves a hard disk half of its speed.</summary>
    [Id(1)] public long Rate { get; init; } = 80_000_000;

    /// <summary>As "18:00-23:00", in the server's time zone.</summary>
    [Id(2)] public string? QuietHours { get; init; }

    /// <summary>Null leaves a setting as it is.</summary>
    /// <exception cref="FormatException">A value is wrong. The message begins with its name.</exception>
    public ScrubSettings With(string? schedule, string? rate, string? quietHours) => new()
    {
        Schedule = schedule is null ? Schedule : TidySchedule(schedule),
        Rate = rate is null ? Rate : ReadRate(rate),
        QuietHours = quietHours is null ? QuietHours : TidyQuietHours(quietHours),
    };

    private static bool IsOff(string text) => text is "" or "off" or "none" or "0";

    private static string TidySchedule(string typed)
    {
        var text = typed.Trim().ToLowerInvariant();
        return text is "" or "monthly" ? new ScrubSettings().Schedule : Jobs.Sources.Schedule.Tidy(text);
    }

    private static long ReadRate(string typed)
    {
        var text = typed.Trim().ToLowerInvariant();
        if (IsOff(text))
        {
            return 0;
        }

        var rate = Amounts.ParseRate(text);
        return rate >= LeastRate
            ? rate.Value
            : throw new FormatException("rate must be at least 100 kB a second, written like 50 MB/s, or off.");
    }

    private static string? TidyQuietHours(string typed)
    {
        var text = typed.Trim().ToLowerInvariant();
        if (IsOff(text))
        {
            return null;
        }

        return QuietSpan.Parse(text)?.ToString() ?? throw new FormatException("quietHours must be like 18:00-23:00, or off.");
    }
}
