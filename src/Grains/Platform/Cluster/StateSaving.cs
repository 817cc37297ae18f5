namespace Lada.Grains.Platform.Cluster;

internal static class StateSaving
{
    /// <summary>Stores a new state. If the write fails the grain keeps the old one, and so never shows what it has not stored.</summary>
    public static async Task SaveAsync<TState>(this IPersistentState<TState> stored, TState changed)
    {
        var before = stored.State;
        stored.State = changed;
        try
        {
            await stored.WriteStateAsync();
        }
        catch
        {
            stored.State = before;
            throw;
        }
    }
}
