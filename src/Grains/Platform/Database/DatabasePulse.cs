using Npgsql;

namespace Lada.Grains.Platform.Database;

/// <summary>Tells whether the database answers. It has a connection of its own, so that a busy pool is not taken for an outage.</summary>
internal sealed class DatabasePulse(DatabaseAddress address) : IDisposable
{
    private const int Seconds = 3;

    private readonly Lock gate = new();
    private readonly NpgsqlDataSource source = new NpgsqlSlimDataSourceBuilder(address.ConnectionString)
    {
        ConnectionStringBuilder =
            { MinPoolSize = 0, MaxPoolSize = 1, Timeout = Seconds, CommandTimeout = Seconds, CancellationTimeout = -1 },
    }.EnableTransportSecurity().EnableIntegratedSecurity().Build();

    private Task<bool>? asking;

    /// <summary>Those who ask at the same time share one answer.</summary>
    public Task<bool> AnswersAsync()
    {
        lock (gate)
        {
            return asking = asking is { IsCompleted: false } ? asking : AskTwiceAsync();
        }
    }

    public void Dispose() => source.Dispose();

    // The first try after a restart of the server meets the old connection.
    private async Task<bool> AskTwiceAsync() => await AskAsync() || await AskAsync();

    private async Task<bool> AskAsync()
    {
        try
        {
            await using var ping = source.CreateCommand("SELECT 1");
            await ping.ExecuteScalarAsync();
            return true;
        }
        catch (Exception failure) when (failure is NpgsqlException or TimeoutException or System.Net.Sockets.SocketException)
        {
            return false;
        }
    }
}
