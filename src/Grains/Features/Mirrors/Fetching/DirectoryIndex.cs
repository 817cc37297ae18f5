using AngleSharp.Dom;
using AngleSharp.Html.Parser;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Mirrors.Fetching;

/// <param name="Row">The text beside its link, where that can be a date and a size.</param>
internal sealed record IndexEntry(string Name, Uri Url, bool IsFolder, string? Row)
{
    /// <summary>No index has listed it, so the upstream may not have it.</summary>
    public bool IsOptional { get; init; }
}

/// <summary>Reads the list of a folder, as web servers write it.</summary>
internal static class DirectoryIndex
{
    /// <summary>Only what lies right in the folder: no parent, no sorting link, no other site.</summary>
    public static List<IndexEntry> Read(ReadOnlySpan<byte> page, Uri folder)
    {
        using var document = new HtmlParser().ParseDocument(TextFiles.Decode(page));
        return [.. document.Links.Select(link => EntryOf(link, folder)).OfType<IndexEntry>().DistinctBy(entry => entry.Name)];
    }

    private static IndexEntry? EntryOf(IElement link, Uri folder)
    {
        // Some servers leave the colon of "zfs-1:2.0" as it is, which then looks like a scheme.
        var written = link.GetAttribute("href")!.Trim();
        var url = WebAddresses.Resolve(PacmanDatabase.IsPackage(written) && !written.Contains('/') ? $"./{written}" : written, folder);
        if (url is not { Query: "" } || url.Authority != folder.Authority)
        {
            return null;
        }

        var (path, top) = (Uri.UnescapeDataString(url.AbsolutePath), Uri.UnescapeDataString(folder.AbsolutePath));
        var row = Prose.Line(link.Closest("tr")?.TextContent ?? (link.NextSibling as IText)?.Data.Split('\n')[0]);
        return path.StartsWith(top, StringComparison.Ordinal) && path[top.Length..].TrimEnd('/') is var name
            && NameRules.IsUsable(name)
            ? new IndexEntry(name, url, path.EndsWith('/'), row?.Any(char.IsAsciiDigit) == true ? Digest.Of(row) : null)
            : null;
    }
}
