namespace Lada.Grains.Storage;

/// <summary>
/// The only way to address a grain. Orleans' ADO.NET storage reads a key as a hex number when it can, so that
/// "cafe", "CAFE" and "0cafe" would share one row; the prefix keeps every key a string. It is part of the stored format.
/// </summary>
internal static class GrainKeys
{
    private const string Prefix = "k:";

    public static TGrain Get<TGrain>(this IGrainFactory grains, string id)
        where TGrain : IGrainWithStringKey => grains.GetGrain<TGrain>(Prefix + id);

    /// <summary>A grain that exists once, or a stateless worker.</summary>
    public static TGrain Get<TGrain>(this IGrainFactory grains)
        where TGrain : IGrainWithStringKey => grains.Get<TGrain>("");

    /// <summary>Orleans' own, which knows the silos.</summary>
    public static IManagementGrain Management(this IGrainFactory grains) => grains.GetGrain<IManagementGrain>(0);

    public static string Id(this IGrainWithStringKey grain) => grain.GetPrimaryKeyString()[Prefix.Length..];
}
