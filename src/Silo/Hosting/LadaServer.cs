using Lada.Grains.Admin.Demo;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Silo.Database;
using Lada.Silo.Settings;
using Lada.Web;

namespace Lada.Silo.Hosting;

/// <summary>A running Lada. It stops in the reverse order of its start: a silo that loses its database first would hang.</summary>
internal sealed class LadaServer : IAsyncDisposable
{
    private static readonly TimeSpan TimeForRequestsToEnd = TimeSpan.FromSeconds(3);

    // Behind a load balancer nobody waits for the stop, and a tile may be in the middle of its render.
    private static readonly TimeSpan TimeBehindABalancer = TimeSpan.FromSeconds(25);

    private readonly DataFolder data;
    private TimeSpan stopDelay;
    private LadaDatabase? database;
    private WebApplication? app;

    private LadaServer(DataFolder data) => this.data = data;

    /// <summary>Where a browser on this machine reaches it.</summary>
    public string Address { get; private set; } = "";

    public IServiceProvider Services => app!.Services;

    /// <param name="extend">Adds to the services before they are built.</param>
    public static async Task<LadaServer> StartAsync(
        LadaSettings settings,
        TextWriter output,
        CancellationToken cancel,
        Action<IServiceCollection>? extend = null)
    {
        var server = new LadaServer(DataFolder.Lock(settings.DataFolder));
        try
        {
            await server.RunAsync(settings, output, extend, cancel);
            return server;
        }
        catch (Exception failure)
        {
            await server.DisposeAsync();
            if (failure is IOException or UnauthorizedAccessException)
            {
                throw new OperatorException($"Lada cannot start: {failure.Message}");
            }

            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (app is not null)
        {
            app.Services.GetRequiredService<Readiness>().AnnounceLeaving();
            await Task.Delay(stopDelay);

            // A player holds its connection for hours. It is cut off early, so that the silo has time to leave in good order.
            using var patience = new CancellationTokenSource(stopDelay > TimeSpan.Zero ? TimeBehindABalancer : TimeForRequestsToEnd);
            await app.Services.GetRequiredService<Microsoft.AspNetCore.Hosting.Server.IServer>().StopAsync(patience.Token);
            app.Services.GetRequiredService<ArchiveFiles>().Disks.ShortenTimeouts();
            await app.StopAsync();
            await app.DisposeAsync();
        }

        if (database is not null)
        {
            await database.DisposeAsync();
        }

        data.Dispose();
    }

    private async Task RunAsync(
        LadaSettings settings,
        TextWriter output,
        Action<IServiceCollection>? extend,
        CancellationToken cancel)
    {
        Ports.Check(settings);
        var archive = settings.Layout.FolderOf("");
        var isDefault = archive == ArchiveSettings.DefaultFolder(settings.StateFolder);
        if (isDefault && StartupLook.IsTrue(archive, () => !Path.Exists(archive)))
        {
            Directory.CreateDirectory(archive);
        }

        database = await LadaDatabase.OpenAsync(settings, output, cancel);
        var builder = LadaApp.CreateBuilder(settings, database, settings.AdminToken ?? data.EnsureToken(), output);
        extend?.Invoke(builder.Services);
        app = builder.Build();
        app.Use(app.Services.GetRequiredService<WebOptions>().Hosts.CheckAsync);
        app.UseProxyHeaders(settings.Network.TrustedProxies);
        app.UseLadaWeb();
        await ProtectionKeys.LoadAsync(app.Services, cancel);
        await app.Services.GetRequiredService<LibraryWatch>().RefreshAsync(looksAtDisks: true);
        if (settings.IsDemo)
        {
            await DemoArchive.EnsureAsync(archive, app.Services.GetServices<IDemoPart>(), output, cancel);
        }

        await app.StartAsync(cancel);
        stopDelay = settings.Network.StopDelay;
        Address = ListenAddress.FromThisMachine(app.Urls.First());
        data.PublishAddress(Address);
    }
}
