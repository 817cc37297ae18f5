using System.Text.RegularExpressions;
using Lada.Grains.Features.Tmdb;
using Lada.Grains.Platform.Http;

namespace Lada.Silo.Settings;

/// <summary>The settings for looking movies and series up.</summary>
internal static partial class TmdbSettings
{
    public static TmdbOptions Read(SettingSources sources) => new(
        ReadKey(sources["TMDB_KEY"]),
        sources["TMDB_URL"] is { } url ? ReadApi(url) : TmdbOptions.Off.Api,
        sources["TMDB_LANGUAGE"] is { } language ? ReadLanguage(language) : TmdbOptions.Off.Language);

    private static string? ReadKey(Setting? setting)
    {
        if (setting is null || setting.Text.ToLowerInvariant() is "off" or "none" or "false")
        {
            return null;
        }

        // Setting.Wrong would print the key.
        return Key().IsMatch(setting.Text)
            ? setting.Text
            : throw new OperatorException($"{setting.Source} must be off, or the API key or read access token of a TMDB account.");
    }

    // People copy the address from TMDB's documentation, with the version at its end.
    private static Uri ReadApi(Setting setting) =>
        WebAddresses.Parse(Version().Replace(setting.Text, "")) ?? throw setting.Wrong("an address that begins with http:// or https://");

    private static string ReadLanguage(Setting setting)
    {
        var parts = Language().Match(setting.Text);
        if (!parts.Success)
        {
            throw setting.Wrong("a language with or without its country, such as de or pt-BR");
        }

        var language = parts.Groups["language"].Value.ToLowerInvariant();
        return parts.Groups["country"].Success ? $"{language}-{parts.Groups["country"].Value.ToUpperInvariant()}" : language;
    }

    [GeneratedRegex(@"^[A-Za-z0-9._-]+\z")]
    private static partial Regex Key();

    [GeneratedRegex(@"/3/?\z")]
    private static partial Regex Version();

    [GeneratedRegex(@"^(?<language>[A-Za-z]{2})([-_](?<country>[A-Za-z]{2}))?\z")]
    private static partial Regex Language();
}
