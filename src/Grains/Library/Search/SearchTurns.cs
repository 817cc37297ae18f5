namespace Lada.Grains.Library.Search;

/// <summary>
/// Lets a few searches run at once, in the order of their coming. Searches differ tenfold in cost, and without one
/// shared line the cheap ones wait behind whichever costly one took their worker.
/// </summary>
internal sealed class SearchTurns : IDisposable
{
    private readonly SemaphoreSlim free = new(Math.Min(2 * Environment.ProcessorCount, 8));

    public async Task<T> TakeAsync<T>(Func<Task<T>> search)
    {
        await free.WaitAsync();
        try
        {
            return await search();
        }
        finally
        {
            free.Release();
        }
    }

    public void Dispose() => free.Dispose();
}
