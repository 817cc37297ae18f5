using Lada.Grains.Features.Youtube.Installing;
using Lada.Grains.Jobs;
using Lada.Grains.Library.SponsorBlock;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Silo.Settings;

/// <summary>The settings for downloading.</summary>
internal sealed class FetchSettings(SettingSources sources)
{
    public OwnRoles Roles { get; } = sources["ROLES"] is { } roles ? ReadRoles(roles) : OwnRoles.All;

    public YtDlpOptions YtDlp { get; } = new(sources["YTDLP"]?.AsProgram())
    {
        Folder = Path.Join(sources.DataFolder, "yt-dlp"),
        Wanted = ReadYtDlpVersion(sources["YTDLP_VERSION"]),
        UpdatesItself = ReadYtDlpUpdates(sources["YTDLP_UPDATES"]),
    };

    public OutboundOptions Outbound { get; } = new(
        ReadAllowed(sources["FETCH_ALLOW"]),
        sources["STALL_TIMEOUT"] is { } timeout ? ReadTimeout(timeout) : TimeSpan.FromMinutes(1),
        ReadProxy(sources["FETCH_PROXY"], sources["FETCH_PROXY_HOSTS"]));

    public DownloadOptions Downloads { get; } = new(ReadSize(sources["MIN_FREE"]), ReadAddress(sources["WEBHOOK_URL"], otherwise: null));

    public Uri? SponsorApi { get; } = ReadAddress(sources["SPONSORBLOCK_URL"], SponsorOptions.PublicApi);

    private static OwnRoles ReadRoles(Setting setting)
    {
        var names = setting.AsWords();
        return names is [var only] && only.Equals("all", StringComparison.OrdinalIgnoreCase) ? OwnRoles.All
            : names.Length > 0 && !names.Except(OwnRoles.Each.Select(role => $"{role}"), StringComparer.OrdinalIgnoreCase).Any()
                ? new OwnRoles(Enum.Parse<Role>(string.Join(',', names), ignoreCase: true))
            : throw setting.Wrong("some of web, fetch and render");
    }

    private static string ReadYtDlpVersion(Setting? setting) => setting?.Text.ToLowerInvariant() switch
    {
        null or YtDlpOptions.Stable or "latest" => YtDlpOptions.Stable,
        YtDlpOptions.Nightly => YtDlpOptions.Nightly,
        var version => YtDlpVersions.Normalize(version) ?? throw setting.Wrong("stable, nightly, or a version such as 2026.08.19"),
    };

    private static bool ReadYtDlpUpdates(Setting? setting) => setting?.Text.ToLowerInvariant() switch
    {
        null or "daily" => true,
        "never" => false,
        _ => setting.AsSwitch(),
    };

    private static OutgoingProxy? ReadProxy(Setting? setting, Setting? hosts)
    {
        if (setting is null || setting.Text.ToLowerInvariant() is "off" or "none" or "false")
        {
            return null;
        }

        // Setting.Wrong would print the address, which may hold a password.
        var address = OutgoingProxy.ParseAddress(setting.Text) ?? throw new OperatorException(
            $"{setting.Source} must be off, or an address such as http://proxy:3128 or socks5://proxy:1080.");
        var names = Array.ConvertAll(hosts?.AsWords() ?? [], name => name.TrimStart('*', '.'));
        return names.All(name => Uri.CheckHostName(name) != UriHostNameType.Unknown)
            ? new OutgoingProxy(address, names)
            : throw hosts!.Wrong("a list of host names, such as youtube.com, googlevideo.com");
    }

    private static AllowedHosts ReadAllowed(Setting? setting)
    {
        var allowed = new AllowedHosts();
        return setting is null || setting.AsWords().All(allowed.TryAdd)
            ? allowed
            : throw setting.Wrong("a list of hosts or networks, such as nas, nas:8080, 10.1.0.0/16");
    }

    private static TimeSpan ReadTimeout(Setting setting) =>
        Amounts.ParseTime(setting.Text) is { TotalHours: <= 1 } time
            ? time
            : throw setting.Wrong("a time of up to an hour, such as 30s or 5m");

    public static long? ReadSize(Setting? size) =>
        size is null ? null : Amounts.ParseSize(size.Text) ?? throw size.Wrong("a size such as 500 MB or 20 GB");

    // Setting.Wrong would print the address, which may hold a secret.
    public static Uri? ReadAddress(Setting? setting, Uri? otherwise) =>
        setting is null ? otherwise
        : setting.Text.ToLowerInvariant() is "off" or "none" or "false" ? null
        : WebAddresses.Parse(setting.Text)
            ?? throw new OperatorException($"{setting.Source} must be off, or begin with http:// or https://.");
}
