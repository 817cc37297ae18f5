namespace Lada.Grains.Features.Maps;

/// <param name="KeptZoom">Tiles up to this zoom are kept for good.</param>
/// <param name="CacheBytes">What the higher zooms may take together.</param>
/// <param name="Nominatim">A real Nominatim that answers in place of Lada's own search.</param>
internal sealed record MapOptions(int KeptZoom, long CacheBytes, Uri? Nominatim, bool IsDemo = false)
{
    public const int HighestZoom = 20;

    /// <summary>The extract that the demo writes into its archive, and that is imported at its start.</summary>
    public const string DemoExtract = "maps/demo.osm";

    public static readonly MapOptions Default = new(13, 2_000_000_000, null);
}
