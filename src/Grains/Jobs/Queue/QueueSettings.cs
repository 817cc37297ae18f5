using System.Globalization;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs.Queue;

/// <summary>What an admin has set for the queue. The property names are the stored format.</summary>
[GenerateSerializer, Immutable, Alias("queue-settings")]
internal sealed record QueueSettings
{
    private const int MostAtOnce = 32;
    private const long LeastBandwidth = 10_000;

    [Id(0)] public bool Paused { get; init; }

    [Id(1)] public int AtOnce { get; init; } = 3;

    [Id(2)] public int PerHost { get; init; } = 2;

    /// <summary>In bytes a second, for all downloads of all silos together; 0 for no cap.</summary>
    [Id(3)] public long Bandwidth { get; init; }

    /// <summary>As "18:00-23:00", in the server's time zone.</summary>
    [Id(4)] public string? QuietHours { get; init; }

    /// <summary>As "youtube.com=20s, *=1s"; null for <see cref="HostGaps.Default"/>.</summary>
    [Id(5), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Gaps { get; init; }

    /// <summary>With one setting changed to what was typed.</summary>
    /// <exception cref="FormatException">The name or the value is wrong.</exception>
    public QueueSettings With(string name, string typed)
    {
        var text = typed.Trim().ToLowerInvariant();
        var isOff = text is "" or "off" or "none" or "0";
        return string.Concat(name.Where(char.IsLetter)).ToLowerInvariant() switch
        {
            "paused" => this with { Paused = bool.TryParse(text, out var isPaused) ? isPaused : throw Wrong("true or false") },
            "atonce" => this with { AtOnce = Count() },
            "perhost" => this with { PerHost = Count() },
            "bandwidth" => this with { Bandwidth = isOff ? 0 : Rate() },
            "quiethours" => this with
            {
                QuietHours = isOff ? null : QuietSpan.Parse(text)?.ToString() ?? throw Wrong("like 18:00-23:00, or off"),
            },
            "gaps" or "gap" => this with { Gaps = TidyGaps() },
            _ => throw new FormatException(
                $"The queue has no setting \"{name}\". It has: paused, atOnce, perHost, bandwidth, quietHours, gaps."),
        };

        string? TidyGaps()
        {
            var gaps = HostGaps.Parse(text is "off" or "none" ? "youtube.com=0" : text)
                ?? throw Wrong("hosts with times of up to an hour, like youtube.com=20s, *=1s");
            return gaps.ToString() == HostGaps.Default ? null : gaps.ToString();
        }

        int Count() => int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count is >= 1 and <= MostAtOnce
            ? count
            : throw Wrong($"a number from 1 to {MostAtOnce}");

        long Rate()
        {
            var rate = Amounts.ParseRate(text);
            return rate >= LeastBandwidth
                ? rate.Value
                : throw Wrong("at least 10 kB a second, written like 500 kB, 2 MB/s or 20 Mbit, or off");
        }

        FormatException Wrong(string expected) => new($"{name} must be {expected}.");
    }
}

/// <summary>A part of each day, which may run past midnight.</summary>
internal sealed partial record QuietSpan(TimeOnly From, TimeOnly Until)
{
    /// <summary>Reads "18:00-23:30", "22-6" and "8.30 to 17"; null for anything else.</summary>
    public static QuietSpan? Parse(string? text)
    {
        var match = Span().Match(text ?? "");
        return match.Success && TimeAt(0) != TimeAt(1) ? new QuietSpan(TimeAt(0), TimeAt(1)) : null;

        TimeOnly TimeAt(int which) => new(Part("hour", which) % 24, Part("minute", which));

        int Part(string name, int which) => int.Parse("0" + match.Groups[name].Captures[which].Value, CultureInfo.InvariantCulture);
    }

    public bool Covers(TimeOnly time) => time.IsBetween(From, Until);

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{From:HH:mm}-{Until:HH:mm}");

    [GeneratedRegex(@"^((?<hour>[01]?[0-9]|2[0-4])([:.](?<minute>[0-5][0-9])|(?<minute>))(\ *([-–—]|to)\ *(?=[0-9])|\z)){2}\z")]
    private static partial Regex Span();
}
