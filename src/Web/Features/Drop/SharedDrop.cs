using System.Net;
using Lada.Grains.Features.Drop;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Processes;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Hosting;

namespace Lada.Web.Features.Drop;

/// <summary>The drop as the whole cluster has it: this silo's folder, and what the others have reported.</summary>
internal sealed class SharedDrop(
    DropFolder folder, IGrainFactory grains, IServer server, ILocalSiloDetails silo, OwnRoles roles, IHostApplicationLifetime lifetime,
    Chores chores) : BackgroundService
{
    // A report must not arrive after the news of a later change, which it would undo.
    private readonly SemaphoreSlim turn = new(1);

    private IDropGrain Registry => grains.Get<IDropGrain>();

    /// <summary>The newest first.</summary>
    public async Task<List<DroppedFile>> ListAsync()
    {
        var others = (await ReportAsync()).SelectMany(share => share.Files);
        return [.. folder.List().Concat(others).DistinctBy(file => file.Name).OrderByDescending(file => file.UploadedAt)];
    }

    /// <summary>The web server of another silo that has the file.</summary>
    public async Task<Uri?> FindAsync(string name) =>
        await Registry.FindAsync(name, folder.Identity) is { } address ? new Uri(address) : null;

    /// <summary>Gives a received file the wanted name, or the next free one.</summary>
    public async Task<DroppedFile> PublishAsync(FileStream received, string wanted)
    {
        DroppedFile? published = null;
        while (published is null)
        {
            published = folder.TryPublish(received, await Registry.ClaimAsync(wanted));
        }

        await InTurnAsync(() => Registry.AddAsync(new DropShare(OwnAddress(), folder.Identity, [published])));
        return published;
    }

    public async Task<bool> DeleteHereAsync(string name)
    {
        var wasHere = folder.Delete(name);
        await InTurnAsync(() => Registry.RemoveAsync(folder.Identity, name));
        return wasHere;
    }

    public override void Dispose()
    {
        turn.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Until the start has ended, the web server may not have its port.
        using var starting = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken, lifetime.ApplicationStarted);
        await Task.Delay(Timeout.Infinite, starting.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (roles.Has(Role.Web))
        {
            await chores.RepeatAsync("Reporting the drop's files", IDropGrain.ReportInterval, SweepAsync, stoppingToken);
        }
    }

    private Task SweepAsync()
    {
        folder.Sweep();
        return ReportAsync();
    }

    private async Task<List<DropShare>> ReportAsync()
    {
        List<DropShare> others = [];
        await InTurnAsync(async () =>
            others = await Registry.ReportAsync(new DropShare(OwnAddress(), folder.Identity, folder.List())));
        return others;
    }

    private async Task InTurnAsync(Func<Task> tell)
    {
        await turn.WaitAsync();
        try
        {
            await tell();
        }
        finally
        {
            turn.Release();
        }
    }

    // A server that listens on every address is reached where its silo is. No certificate names that address.
    private string OwnAddress()
    {
        var listening = server.Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.Select(address => new Uri(address));
        var widest = listening.OrderBy(address => (address.IsLoopback, address.Scheme != Uri.UriSchemeHttp)).First();
        var isAny = IPAddress.TryParse(widest.Host, out var ip) && (ip.Equals(IPAddress.Any) || ip.Equals(IPAddress.IPv6Any));
        return isAny ? $"{widest.Scheme}://{new IPEndPoint(silo.SiloAddress.Endpoint.Address, widest.Port)}" : widest.AbsoluteUri;
    }
}
