namespace Lada.Grains.Platform.Cluster;

/// <summary>
/// The only way to address a grain. Orleans' ADO.NET storage reads a key as a hex number when it can, so that
/// "cafe", "CAFE" and "0cafe" would share one row; the prefix keeps every key a string. It is part of the stored format.
/// </summary>
internal static class GrainKeys
{
    private const string Prefix = "k:";

    public static TGrain Get<TGrain>(this IGrainFactory grains, string id)
        where TGrain : IGrainWithStringKey
    {
        var names = Names<TGrain>.Known ??= new Names<TGrain>((GrainReference)(object)grains.GetGrain<TGrain>(Prefix));
        return (TGrain)grains.GetGrain(GrainId.Create(names.Class, Prefix + id), names.Interface);
    }

    /// <summary>A grain that exists once, or a stateless worker.</summary>
    public static TGrain Get<TGrain>(this IGrainFactory grains)
        where TGrain : IGrainWithStringKey => grains.Get<TGrain>("");

    /// <summary>Orleans' own, which knows the silos.</summary>
    public static IManagementGrain Management(this IGrainFactory grains) => grains.GetGrain<IManagementGrain>(0);

    public static string Id(this IGrainWithStringKey grain) => grain.GetPrimaryKeyString()[Prefix.Length..];

    /// <summary>A query for the ids of all grains that have stored a state of this name.</summary>
    public static string SelectIdsWithState(string stateName) =>
        $"SELECT substr(key_text, {Prefix.Length + 1}) COLLATE \"C\" FROM grain_states WHERE state_name = '{stateName}'";

    // Orleans would read them from the attributes again for each reference, which is a twentieth of what a page costs.
    private sealed class Names<TGrain>(GrainReference sample)
    {
        public static Names<TGrain>? Known { get; set; }

        public GrainType Class { get; } = sample.GrainId.Type;

        public GrainInterfaceType Interface { get; } = sample.InterfaceType;
    }
}
