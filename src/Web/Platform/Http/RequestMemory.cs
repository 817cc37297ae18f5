using Lada.Grains.Platform.Processes;

namespace Lada.Web.Platform.Http;

internal static class RequestMemory
{
    /// <summary>Holds a share of the memory budget until the answer has been sent.</summary>
    /// <exception cref="NotEnoughMemoryException">The error page gives its reason.</exception>
    public static async Task ReserveMemoryAsync(this HttpContext http, long bytes)
    {
        var budget = http.RequestServices.GetRequiredService<MemoryBudget>();
        http.Response.RegisterForDispose(await budget.ReserveAsync(bytes, http.RequestAborted));
    }
}
