namespace Lada.Grains.Drop;

/// <summary>The files on one silo.</summary>
/// <param name="Address">Where the other silos reach its web server.</param>
/// <param name="Folder">The same for silos that share a folder.</param>
[GenerateSerializer, Immutable, Alias("drop-share")]
internal sealed record DropShare(string Address, string Folder, List<DroppedFile> Files);

/// <summary>Which silo has which file. It stores nothing, as the silos tell it again every few seconds.</summary>
[Alias("drop")]
internal interface IDropGrain : IGrainWithStringKey
{
    public static readonly TimeSpan ReportInterval = TimeSpan.FromSeconds(3);

    /// <returns>The shares of all other folders.</returns>
    [Alias("report")]
    Task<List<DropShare>> ReportAsync(DropShare own);

    /// <summary>The first of a name's choices that no silo has, or is about to have.</summary>
    [Alias("claim")]
    Task<string> ClaimAsync(string name);

    /// <summary>Ends a claim, once the file has been reported.</summary>
    [Alias("release")]
    Task ReleaseAsync(string name);
}

[GrainType("drop")]
internal sealed class DropGrain(TimeProvider time) : Grain, IDropGrain
{
    private static readonly TimeSpan Memory = IDropGrain.ReportInterval * 5;

    private readonly Dictionary<string, (DropShare Share, long At)> shares = [];
    private readonly Dictionary<string, long> claims = [];

    public Task<List<DropShare>> ReportAsync(DropShare own)
    {
        // The latest word on a folder counts, whichever of its silos has said it.
        shares[own.Folder] = (own, time.GetTimestamp());
        shares.Where(share => time.GetElapsedTime(share.Value.At) > Memory).ToList().ForEach(share => shares.Remove(share.Key));
        claims.Where(claim => time.GetElapsedTime(claim.Value) > Memory).ToList().ForEach(claim => claims.Remove(claim.Key));
        return Task.FromResult<List<DropShare>>([.. shares.Values.Select(one => one.Share).Where(share => share.Folder != own.Folder)]);
    }

    public Task<string> ClaimAsync(string name)
    {
        var taken = shares.Values.SelectMany(one => one.Share.Files).Select(file => file.Name).ToHashSet();
        return Task.FromResult(
            DropNames.Choices(name).First(choice => !taken.Contains(choice) && claims.TryAdd(choice, time.GetTimestamp())));
    }

    public Task ReleaseAsync(string name)
    {
        claims.Remove(name);
        return Task.CompletedTask;
    }
}
