using System.Text.RegularExpressions;
using Lada.Grains.Features.Mirrors.Fetching;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Mirrors;

/// <summary>A well-known mirror. Its name is its folder in software/, its route, and a short form of its address.</summary>
internal sealed partial record Preset(string Name, string Title, string Kind, string Url)
{
    public const string Root = "software";
    public const string ReleasePath = "/releases/download/";

    public static readonly Preset[] All =
    [
        new("arch", "Arch Linux", RsyncSource.Kind, "rsync://mirrors.kernel.org/archlinux/"),
        new("artix", "Artix Linux", RsyncSource.Kind, "rsync://mirrors.dotsrc.org/artix-linux/repos/"),
        new("archzfs", "archzfs", IndexSource.Kind, "https://github.com/archzfs/archzfs/releases/download/experimental/"),
    ];

    public string Folder => $"{Root}/{Name}";

    public static Preset? Named(string? name) =>
        Array.Find(All, preset => preset.Name.Equals(name?.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>Any mirror of a preset's distribution goes into that preset's folder, and another under its own name.</summary>
    public static string FolderOf(SourceSettings settings)
    {
        // The files of a release on a forge belong to its project, whatever the release is called.
        var url = new Uri(new Uri(settings.Url), "./");
        var path = url.AbsolutePath.Split(ReleasePath)[0];
        var names = path.Split('/', StringSplitOptions.RemoveEmptyEntries).Select(Uri.UnescapeDataString)
            .Where(name => NameRules.IsUsable(name) && name != "repos" && !IsReserved(name)).ToList();
        string[] below = names.FindLastIndex(Distribution().IsMatch) is >= 0 and var at
            ? [Distribution().Match(names[at]).Groups["name"].Value.ToLowerInvariant(), .. names[(at + 1)..]]
            : url.Host.Split('.') is [.., var site, _] && Distribution().Match(site) is { Success: true } match
                ? [match.Groups["name"].Value, .. names]
                : [names.LastOrDefault(url.Host)];
        return settings.Directory ?? string.Join('/', [Root, .. below]);
    }

    /// <summary>Null unless the address is one that its project has given up, although it still answers.</summary>
    public static string? StaleWarningFor(Uri url) => url.Host is "archzfs.com" or "www.archzfs.com"
        ? "The archzfs project no longer updates this address. Change the source's address to the word archzfs"
        : null;

    public static bool IsReserved(string name) => name == "git_cloned";

    [GeneratedRegex("^(?<name>archzfs|arch|artix)(-?linux)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Distribution();
}
