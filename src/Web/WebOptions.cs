using Lada.Web.Platform.Access;

namespace Lada.Web;

/// <param name="IsPrivate">Viewers must sign in.</param>
/// <param name="PublicUrl">With no closing slash. Null takes the address from each request.</param>
/// <param name="IsPasswordFixed">The admin's password comes from a setting, so Lada cannot reset it.</param>
/// <param name="InstallationId">The same on every silo of one database.</param>
/// <param name="PrefersVlc">The main buttons open VLC in a browser that has made no choice.</param>
internal sealed record WebOptions(
    bool IsPrivate,
    string? PublicUrl,
    string AdminToken,
    bool IsPasswordFixed,
    string InstallationId,
    HostNames Hosts,
    bool PrefersVlc = false);
