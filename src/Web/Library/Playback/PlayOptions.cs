using System.Globalization;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.Text;
using Lada.Web.Platform.Http;

namespace Lada.Web.Library.Playback;

/// <summary>How to play something: the parameters t, rate and audiolanguage, which pass from page to link to player.</summary>
internal sealed partial record PlayOptions(double? Start = null, double? Rate = null, string? AudioLanguage = null)
{
    public static readonly PlayOptions None = new();

    public static readonly double[] UsualRates = [0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, 3];

    public static PlayOptions From(HttpRequest request) => new(
        (request.Text("t") ?? request.Text("start")) is { } t ? ReadStart(t) : null,
        request.Text("rate") is { } rate ? ReadRate(rate) : null,
        request.Text("audiolanguage") is { } language ? ReadLanguage(language) : null);

    /// <summary>True also for a start of 0, which beats a stored position.</summary>
    public static bool HasStart(HttpRequest request) => (request.Text("t") ?? request.Text("start")) is not null;

    /// <summary>With a decimal point and no exponent, which is all that players read.</summary>
    public static string Number(double value) => value.ToString("0.###", CultureInfo.InvariantCulture);

    public static bool IsLanguage(string text) => Language().IsMatch(text);

    public (string Name, string? Value)[] Parameters() =>
        [
            ("audiolanguage", AudioLanguage),
            ("t", Start is { } start ? Number(start) : null),
            ("rate", Rate is { } rate ? Number(rate) : null),
        ];

    private static double? ReadStart(string text) => Timestamps.Parse(text) switch
    {
        null => throw new BadHttpRequestException("t must be a time such as 90, 1:30 or 1m30s."),
        0 => null,
        var seconds => seconds,
    };

    public static double? ReadRate(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var rate)
        && rate is >= 0.25 and <= 4
            ? rate == 1
                ? null
                : rate
            : throw new BadHttpRequestException("rate must be a number from 0.25 to 4.");

    public static string ReadLanguage(string text) =>
        IsLanguage(text) ? text : throw new BadHttpRequestException("audiolanguage must be a language code such as eng or fr.");

    [GeneratedRegex(@"^[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8}){0,3}\z")]
    private static partial Regex Language();
}
