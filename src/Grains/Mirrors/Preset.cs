using System.Text.RegularExpressions;
using Lada.Grains.Archive;
using Lada.Grains.Downloads.Orders;
using Lada.Grains.Mirrors.Fetching;

namespace Lada.Grains.Mirrors;

/// <summary>A well-known mirror. Its name is its folder in software/, its route, and a short form of its address.</summary>
internal sealed partial record Preset(string Name, string Title, string Kind, string Url)
{
    public const string Root = "software";

    public static readonly Preset[] All =
    [
        new("arch", "Arch Linux", RsyncSource.Kind, "rsync://mirrors.kernel.org/archlinux/"),
        new("artix", "Artix Linux", RsyncSource.Kind, "rsync://mirrors.dotsrc.org/artix-linux/repos/"),
        new("archzfs", "archzfs", IndexSource.Kind, "https://archzfs.com/archzfs/"),
    ];

    public string Folder => $"{Root}/{Name}";

    public static Preset? Named(string? name) =>
        Array.Find(All, preset => preset.Name.Equals(name?.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>Any mirror of a preset's distribution goes into that preset's folder, and another under its own name.</summary>
    public static string FolderOf(Order order)
    {
        var url = new Uri(order.Url);
        var names = url.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries).Select(Uri.UnescapeDataString)
            .Where(name => ArchiveWriter.IsUsableName(name) && name != "repos" && !IsReserved(name)).ToList();
        string[] below = names.FindLastIndex(Distribution().IsMatch) is >= 0 and var at
            ? [Distribution().Match(names[at]).Groups["name"].Value.ToLowerInvariant(), .. names[(at + 1)..]]
            : url.Host.Split('.') is [.., var site, _] && Distribution().Match(site) is { Success: true } match
                ? [match.Groups["name"].Value, .. names]
                : [names.LastOrDefault(url.Host)];
        return order.Directory ?? string.Join('/', [Root, .. below]);
    }

    public static bool IsReserved(string name) => name == "git_cloned";

    [GeneratedRegex("^(?<name>archzfs|arch|artix)(-?linux)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Distribution();
}
