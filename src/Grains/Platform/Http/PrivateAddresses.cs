using System.Net;
using System.Net.Sockets;

namespace Lada.Grains.Platform.Http;

/// <summary>The addresses that are not on the public internet, after IANA's registries of special-purpose addresses.</summary>
internal static class PrivateAddresses
{
    private static readonly IPNetwork[] Special = Array.ConvertAll(
        [
            "0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "169.254.0.0/16", "172.16.0.0/12", "192.0.0.0/24", "192.0.2.0/24",
            "192.168.0.0/16", "198.18.0.0/15", "198.51.100.0/24", "203.0.113.0/24", "224.0.0.0/3", "2001::/23", "2001:db8::/32",
        ],
        IPNetwork.Parse);

    private static readonly IPNetwork GlobalV6 = IPNetwork.Parse("2000::/3");
    private static readonly IPNetwork Nat64 = IPNetwork.Parse("64:ff9b::/96");
    private static readonly IPNetwork SixToFour = IPNetwork.Parse("2002::/16");

    public static bool Include(IPAddress address)
    {
        var plain = Unwrap(address);
        return (plain.AddressFamily == AddressFamily.InterNetworkV6 && !GlobalV6.Contains(plain))
            || Array.Exists(Special, network => network.Contains(plain));
    }

    // Three kinds of IPv6 address lead to an IPv4 one.
    private static IPAddress Unwrap(IPAddress address) =>
        address.IsIPv4MappedToIPv6 ? address.MapToIPv4()
        : Nat64.Contains(address) ? new IPAddress(address.GetAddressBytes()[12..])
        : SixToFour.Contains(address) ? new IPAddress(address.GetAddressBytes()[2..6])
        : address;
}
