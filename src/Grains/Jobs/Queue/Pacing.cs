namespace Lada.Grains.Jobs.Queue;

/// <summary>Remembers when each host was last asked, so that the next download keeps that host's gap.</summary>
internal sealed class Pacing(TimeProvider time)
{
    private readonly Dictionary<string, long> lastStarts = [];

    public void NoteStart(string host) => lastStarts[host] = time.GetTimestamp();

    /// <summary>The hosts whose gap has not passed yet. The others are forgotten.</summary>
    public string[] ListRestingHosts(HostGaps gaps)
    {
        foreach (var (host, lastStart) in lastStarts)
        {
            if (time.GetElapsedTime(lastStart) >= gaps.Of(host))
            {
                lastStarts.Remove(host);
            }
        }

        return [.. lastStarts.Keys];
    }
}
