using System.Text.RegularExpressions;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Git;

/// <summary>A repository's address, and the folder that it is kept in.</summary>
internal static partial class GitAddress
{
    public const string Aur = "aur.archlinux.org";

    private static readonly string[] Forges = ["github.com", "codeberg.org", "bitbucket.org", "git.sr.ht"];

    /// <summary>Also takes the address of one of its pages, and the form for SSH, which becomes https.</summary>
    /// <exception cref="FormatException">It is none.</exception>
    public static Uri Parse(string? typed)
    {
        var text = Ssh().Replace((typed ?? "").Trim().Trim('"', '\''), "https://${host}/");
        if (text.Split("://").Length > 2)
        {
            throw new FormatException("url must be one address. Paste a list on the page /git, or give it to `lada import git`.");
        }

        var url = WebAddresses.ParseTyped(text, "git") ?? WebAddresses.ParseTyped(text);
        var (names, host) = (url.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries), WebAddresses.HostOf(url));
        names = (host, names) switch
        {
            (Aur, ["packages" or "pkgbase", var name, ..]) => [$"{name}.git"],
            (Aur, [var name]) => [$"{Bare(name)}.git"],
            (_, [var author, var name, ..]) when Forges.Contains(host) => [author, Bare(name)],
            _ => [.. names.TakeWhile(name => name != "-")],
        };
        return names is [] || Bare(names[^1]) == "" || (Forges.Contains(host) && names.Length < 2)
            ? throw new FormatException("url must be the address of one repository, such as https://example.org/author/name.")
            : new Uri($"{url.GetLeftPart(UriPartial.Authority)}/{string.Join('/', names)}");
    }

    /// <summary>True if the text can only be meant as a repository. A forge also has files to download, such as its releases.</summary>
    /// <param name="url">Null if the text is no web address.</param>
    public static bool LooksLikeOne(string typed, Uri? url)
    {
        if (Ssh().IsMatch(typed) || typed.StartsWith("git://", StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        var host = url is null ? "" : WebAddresses.HostOf(url);
        return url?.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries) switch
        {
            [.., var name] when name != Bare(name) => true,
            ["packages" or "pkgbase", _] when host == Aur => true,
            [_, _] or [_, _, "tree" or "blob" or "src", ..] => Forges.Contains(host),
            _ => false,
        };
    }

    /// <summary>Null unless a browser can open it.</summary>
    public static Uri? ForPeople(string written) => WebAddresses.Parse(Secrets.WithoutLogin(Ssh().Replace(written, "https://${host}/")));

    /// <summary>True if they differ only in their scheme, their login, "www." or a final ".git".</summary>
    public static bool IsSame(Uri one, Uri other) =>
        WebAddresses.HostOf(one) == WebAddresses.HostOf(other) && Bare(one.AbsolutePath) == Bare(other.AbsolutePath);

    public static string FolderOf(Uri url)
    {
        var names = url.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries).Select(Uri.UnescapeDataString).ToList();
        var author = url.Host == Aur ? "aur" : names.Count > 1 ? names[^2].TrimStart('~') : url.Host;
        return $"{Repositories.Root}/{Usable(author)}/{Usable(Bare(names[^1]))}";
    }

    public static string Bare(string name) => name.EndsWith(".git", StringComparison.OrdinalIgnoreCase) ? name[..^".git".Length] : name;

    // ".emacs.d" would be hidden, and "x.tmp" taken for an unfinished download.
    private static string Usable(string name)
    {
        var plain = Unusable().Replace(Prose.Cut(name, 60) ?? "", "_");
        return NameRules.IsUsable(plain) ? plain : plain.Replace('.', '_') + "_";
    }

    [GeneratedRegex(
        @"^(ssh://([\w.-]+@)?(?<host>[\w.-]+)(:[0-9]+)?/|[\w.-]+@(?<host>[\w.-]+\.[a-z]+):(?![0-9]+/))", RegexOptions.IgnoreCase)]
    private static partial Regex Ssh();

    [GeneratedRegex(@"^\.|[/\\\p{Cc}]")]
    private static partial Regex Unusable();
}
