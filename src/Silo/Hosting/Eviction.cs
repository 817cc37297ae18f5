namespace Lada.Silo.Hosting;

/// <summary>
/// A silo that the others have voted out must end at once, as its grains already live elsewhere. Orleans would abort with
/// a core dump; this says what has happened, and leaves the new start to systemd or Docker.
/// </summary>
internal sealed class Eviction : IFatalErrorHandler
{
    /// <summary>EX_TEMPFAIL.</summary>
    public const int ExitCode = 75;

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        Console.Error.WriteLine(
            $"lada: This silo is out of its cluster and ends; start it again to have it rejoin. {exception?.Message}".TrimEnd());
        Environment.Exit(ExitCode);
    }
}
