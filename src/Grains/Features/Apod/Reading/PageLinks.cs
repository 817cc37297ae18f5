using AngleSharp.Dom;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Apod.Reading;

/// <summary>Says what an address in a day's page stands for. Files of APOD's own keep their paths, as under wget.</summary>
/// <param name="folder">The page's, in the archive.</param>
internal sealed class PageLinks(DateOnly day, string folder)
{
    /// <summary>Followed by an attribute's name: the address that Lada has replaced by a local one.</summary>
    public const string From = "data-from-";

    /// <summary>On a video whose address is a player's.</summary>
    public const string Embedded = "data-embedded";

    public static readonly Uri Nasa = new("https://apod.nasa.gov/apod/");

    private static readonly string[] OtherPictures = [".gif", ".tif", ".tiff", ".bmp", ".avif"];

    private readonly Uri here = new(Nasa, $"/{ArchivePath.Escape(folder)}/");

    public static bool IsMedia(string path) =>
        MediaTypes.Of(path) is not null || OtherPictures.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>Old pages break their lines inside addresses.</summary>
    public static string? Written(IElement element, string attribute) =>
        element.GetAttribute(attribute)?.ReplaceLineEndings("").Replace("\t", "", StringComparison.Ordinal).Trim() is [not '#', ..] text
            ? text
            : null;

    public static bool IsOwn(Uri url) => url.Host is "apod.nasa.gov" or "antwrp.gsfc.nasa.gov" or "apod.gsfc.nasa.gov";

    public static DateOnly? DayOf(Uri? url) => url is null ? null : Days.OfPage(url.Segments[^1]);

    public Uri? Resolve(IElement element, string attribute) => WebAddresses.Resolve(Written(element, attribute), here);

    /// <param name="otherwise">The extension for an address that has none of a picture or a video; null to pass such a one over.</param>
    public Asset? AssetOf(IElement element, string attribute, string? otherwise = null)
    {
        if (Resolve(element, attribute) is not { } url)
        {
            return null;
        }

        var (path, from) = (Uri.UnescapeDataString(url.AbsolutePath)[1..], element.GetAttribute(From + attribute));
        var isEmbedded = attribute == "src" && element.HasAttribute(Embedded);
        if (IsOwn(url) && IsMedia(path) && path.Split('/') is [Days.Root, _, ..] names && names.All(NameRules.IsUsable))
        {
            return new Asset(path, from ?? ArchivePath.Escape(path[(Days.Root.Length + 1)..]), isEmbedded);
        }

        var extension = isEmbedded ? ".mkv" : IsMedia(path) ? Path.GetExtension(path).ToLowerInvariant() : otherwise;
        var address = from ?? Written(element, attribute)!;
        var name = $"{day.Code()}-{Digest.Of(url.AbsoluteUri)[..8]}{extension}";
        return extension is null ? null : new Asset($"{Days.Root}/image/{day.Code()[..4]}/{name}", address, isEmbedded);
    }
}
