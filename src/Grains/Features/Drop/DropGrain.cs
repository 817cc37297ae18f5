namespace Lada.Grains.Features.Drop;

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

    /// <summary>Adds files to what a silo has reported, and ends the claims on their names.</summary>
    [Alias("add")]
    Task AddAsync(DropShare added);

    [Alias("remove")]
    Task RemoveAsync(string folder, string name);

    /// <summary>The address of a silo that has the file in another folder; null if there is none.</summary>
    [Alias("find")]
    Task<string?> FindAsync(string name, string ownFolder);
}

[GrainType("drop")]
internal sealed class DropGrain(TimeProvider time) : Grain, IDropGrain
{
    private static readonly TimeSpan Memory = IDropGrain.ReportInterval * 5;

    // By their folders.
    private readonly Dictionary<string, KnownShare> shares = [];
    private readonly Dictionary<string, long> claims = [];

    public Task<List<DropShare>> ReportAsync(DropShare own)
    {
        // The latest word on a folder counts, whichever of its silos has said it.
        var files = own.Files.ToDictionary(file => file.Name);
        shares[own.Folder] = new KnownShare(own.Address, files, time.GetTimestamp());
        shares.Where(share => time.GetElapsedTime(share.Value.At) > Memory).ToList().ForEach(share => shares.Remove(share.Key));
        claims.Where(claim => time.GetElapsedTime(claim.Value) > Memory).ToList().ForEach(claim => claims.Remove(claim.Key));
        var others = shares.Where(share => share.Key != own.Folder)
            .Select(share => new DropShare(share.Value.Address, share.Key, [.. share.Value.Files.Values]));
        return Task.FromResult(others.ToList());
    }

    public Task<string> ClaimAsync(string name)
    {
        var free = DropNames.Choices(name).First(choice => !IsTaken(choice));
        claims[free] = time.GetTimestamp();
        return Task.FromResult(free);
    }

    public Task AddAsync(DropShare added)
    {
        shares.TryAdd(added.Folder, new KnownShare(added.Address, [], time.GetTimestamp()));
        foreach (var file in added.Files)
        {
            shares[added.Folder].Files[file.Name] = file;
            claims.Remove(file.Name);
        }

        return Task.CompletedTask;
    }

    public Task RemoveAsync(string folder, string name)
    {
        shares.GetValueOrDefault(folder)?.Files.Remove(name);
        return Task.CompletedTask;
    }

    public Task<string?> FindAsync(string name, string ownFolder)
    {
        var holders = shares.Where(share => share.Key != ownFolder && share.Value.Files.ContainsKey(name));
        return Task.FromResult(holders.Select(share => share.Value.Address).FirstOrDefault());
    }

    private bool IsTaken(string name) =>
        claims.ContainsKey(name) || shares.Values.Any(share => share.Files.ContainsKey(name));

    private sealed record KnownShare(string Address, Dictionary<string, DroppedFile> Files, long At);
}
