using System.Globalization;

namespace Lada.Grains.Features.Stats;

/// <summary>Reads the kernel's counters.</summary>
internal static class ProcFiles
{
    // A container has counters of its own, which start anew with it.
    private static readonly Lazy<string> Epoch = new(() =>
        $"{ReadOrEmpty("/proc/sys/kernel/random/boot_id").Trim()} {new FileInfo("/proc/self/ns/net").LinkTarget}");

    public static Reading Read(string[] chosen, DateTimeOffset now)
    {
        var counters = Counters(File.ReadAllText("/proc/net/dev"));
        string[] wanted = chosen is [_, ..] ? chosen
            : DefaultInterface(ReadOrEmpty("/proc/net/route"), () => ReadOrEmpty("/proc/net/ipv6_route")) is { } name ? [name]
            : [.. counters.Keys.Where(other => other != "lo")];
        var memory = Rows(File.ReadAllText("/proc/meminfo"));
        return new Reading(
            Epoch.Value,
            double.Parse(Rows(File.ReadAllText("/proc/uptime")).First()[0], CultureInfo.InvariantCulture),
            now,
            counters.Where(counter => wanted.Contains(counter.Key)).ToDictionary(),

            // MemFree leaves out the cache, which any program can have, and so is near 0 on every file server.
            Bytes("MemAvailable:"),
            Bytes("MemTotal:"));

        long Bytes(string label) => Number(memory.FirstOrDefault(row => row[0] == label)?[1]) * 1024;
    }

    /// <summary>Old kernels leave no space between a name's colon and a long number.</summary>
    public static Dictionary<string, Traffic> Counters(string dev) => Rows(dev.Replace(":", " ", StringComparison.Ordinal))
        .Where(row => row.Length == 17 && char.IsAsciiDigit(row[1][0]))
        .DistinctBy(row => row[0])
        .ToDictionary(row => row[0], row => new Traffic(Number(row[1]), Number(row[9])));

    /// <summary>Of the default routes, the one with the lowest metric; an IPv6 one only if there is no other.</summary>
    public static string? DefaultInterface(string routes, Func<string> routes6) =>
        Rows(routes).Where(row => row is [not "*", "00000000", _, _, _, _, _, "00000000", ..]).MinBy(row => Number(row[6]))?[0]
        ?? Rows(routes6()).Where(row => row is [_, "00", _, _, _, _, _, _, _, not "lo"]).MinBy(row => row[5], StringComparer.Ordinal)?[9];

    private static IEnumerable<string[]> Rows(string text) =>
        text.Split('\n').Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)).Where(row => row.Length > 1);

    private static long Number(string? text) => long.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : 0;

    private static string ReadOrEmpty(string path) => File.Exists(path) ? File.ReadAllText(path) : "";
}
