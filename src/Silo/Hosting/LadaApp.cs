using Lada.Grains;
using Lada.Grains.Files;
using Lada.Silo.Database;
using Lada.Silo.Settings;
using Lada.Web;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;

namespace Lada.Silo.Hosting;

/// <summary>Wires the silo and the web server together.</summary>
internal static class LadaApp
{
    public static WebApplicationBuilder CreateBuilder(
        LadaSettings settings,
        LadaDatabase database,
        string adminToken,
        TextWriter output)
    {
        // The empty builder reads no appsettings.json and no ASPNETCORE_ variables: Lada has one set of settings.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ApplicationName = "lada", ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost
            .UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = 1 << 20;

                // A paused player stops reading for as long as it likes. An escaped path is three times its length.
                kestrel.Limits.MinResponseDataRate = null;
                kestrel.Limits.MaxRequestLineSize = 16 << 10;
            })
            .UseUrls([.. settings.Urls.Select(url => url.Url)]);
        AddLogging(builder.Logging, settings.LogLevel);
        builder.UseOrleans(silo => silo.JoinCluster(database.Source, settings.Silo, settings.Fetch.Roles));

        builder
            .Services.AddSingleton<IHostLifetime, StoppedByCaller>()
            .AddSingleton(database.Source)
            .AddSingleton(database.Address)
            .AddSingleton(settings.Layout)
            .AddSingleton(settings.Sponsors)
            .AddSingleton(settings.Maps)
            .AddSingleton(settings.Fetch.Roles)
            .AddSingleton(settings.Fetch.YtDlp)
            .AddSingleton(settings.Fetch.Outbound)
            .AddSingleton(settings.Fetch.Downloads)
            .AddSingleton(new CacheFolder(settings.CacheFolder))
            .AddLadaGrains()
            .AddRouting()
            .AddLadaWeb(
                new WebOptions(
                    settings.IsPrivate,
                    settings.PublicUrl,
                    adminToken,
                    settings.AdminPassword is not null,
                    database.InstallationId))
            .AddHostedService(services => new FirstSteps(services.GetRequiredService<IGrainFactory>(), settings, output))
            .Configure<KeyManagementOptions>(keys => keys.XmlRepository = new ProtectionKeys(database.Source));
        builder.Services.AddDataProtection().SetApplicationName("lada");
        builder
            .Services.AddHealthChecks()
            .AddCheck<DatabaseHealth>("database", timeout: TimeSpan.FromSeconds(5), failureStatus: null, tags: null);
        return builder;
    }

    private static void AddLogging(ILoggingBuilder logging, LogLevel level)
    {
        logging
            .SetMinimumLevel(level)
            .AddSimpleConsole(console => (console.SingleLine, console.TimestampFormat) = (true, "yyyy-MM-dd HH:mm:ss "));
        if (level >= LogLevel.Warning)
        {
            // A failed start is reported in one line by the caller. The others warn of what is so by design,
            // except the watchdog, which at some starts reports the machine's whole uptime as a stall.
            logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
                .AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)
                .AddFilter("Orleans.Runtime.Silo", LogLevel.Error)
                .AddFilter("Orleans.Runtime.Watchdog", LogLevel.Error)
                .AddFilter("Orleans.Hosting.ReminderOptionsValidator", LogLevel.Error);
        }
    }

    private sealed class StoppedByCaller : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
