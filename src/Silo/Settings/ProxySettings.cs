using System.Text.RegularExpressions;
using Lada.Web.Library.Proxy;

namespace Lada.Silo.Settings;

/// <summary>LADA_PROXY__NAME for each application, and LADA_DEWA__… for the wrapper.</summary>
internal static partial class ProxySettings
{
    public static ProxyOptions Read(SettingSources sources)
    {
        List<Application> applications = [];
        var hosts = sources["PROXIED_HOSTS"]?.AsWords();
        foreach (var (name, setting) in sources.Below("PROXY").Where(found => found.Name != "kiwix"))
        {
            if (!Name().IsMatch(name) || ProxyOptions.Reserved.Contains(name))
            {
                throw new OperatorException(ProxyOptions.Reserved.Contains(name)
                    ? $"{setting.Source} would hide Lada's own /{name}; choose another name."
                    : $"{setting.Source} must end in a name of letters, digits, - and _.");
            }

            if (FetchSettings.ReadAddress(setting, otherwise: null) is { } upstream
                && hosts?.Contains(upstream.Host, StringComparer.OrdinalIgnoreCase) != false)
            {
                applications.Add(upstream is { UserInfo: "", Query: "" }
                    ? new Application(name, upstream)
                    : throw new OperatorException($"{setting.Source} must be an address with no login and no query."));
            }
        }

        var wrapper = new Wrapper(
            sources["DEWA__APPLICATION"]?.Text.ToLowerInvariant() ?? "dewa",
            sources["DEWA__PASSWORD"]?.Text,
            sources["DEWA__PASSWORD_SELECTOR"]?.Text ?? "input[type=password]",
            sources["DEWA__BUTTON_SELECTOR"]?.Text);
        return new ProxyOptions(applications, wrapper);
    }

    [GeneratedRegex(@"^[a-z0-9][a-z0-9_-]{0,39}\z")]
    private static partial Regex Name();
}
