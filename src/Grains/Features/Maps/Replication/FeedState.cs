using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Maps.Replication;

/// <summary>A state.txt: a feed's own, with a sequenceNumber and a timestamp, or the archive's, which may hold the number alone.</summary>
internal sealed partial record FeedState(long Sequence, DateTime? Time = null)
{
    /// <returns>Null if it names no diff.</returns>
    public static FeedState? Parse(ReadOnlySpan<byte> content)
    {
        var text = TextFiles.Decode(content).ReplaceLineEndings("\n");
        var written = Timestamp().Match(text).Groups[1].Value.Replace("\\", "", StringComparison.Ordinal);
        var isDated = DateTimeOffset.TryParse(written, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time);
        return (Named().Match(text) is { Success: true } named ? named : Alone().Match(text)) is { Success: true } number
            ? new FeedState(long.Parse(number.Groups[1].Value, CultureInfo.InvariantCulture), isDated ? time.UtcDateTime : null)
            : null;
    }

    /// <summary>Where a feed keeps this diff, before ".osc.gz" or ".state.txt".</summary>
    public static string PathOf(long sequence) => $"{sequence / 1_000_000:000}/{sequence / 1_000 % 1_000:000}/{sequence % 1_000:000}";

    /// <summary>In the form of the file that it replaces, which another program may read too.</summary>
    public byte[] ToBytes(ReadOnlySpan<byte> old) => Encoding.UTF8.GetBytes(
        !Named().IsMatch(TextFiles.Decode(old)) ? $"{Sequence}\n"
        : Time is { } time ? string.Create(
            CultureInfo.InvariantCulture, $"sequenceNumber={Sequence}\ntimestamp={time:yyyy-MM-dd'T'HH'\\\\:'mm'\\\\:'ss}Z\n")
        : $"sequenceNumber={Sequence}\n");

    [GeneratedRegex(@"^\s*sequenceNumber\s*[=:]\s*([0-9]{1,9})\s*$", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Named();

    [GeneratedRegex(@"\A(?:\s|#.*\n)*([0-9]{1,9})\s*\z")]
    private static partial Regex Alone();

    [GeneratedRegex(@"^\s*timestamp\s*[=:](.*)$", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Timestamp();
}
