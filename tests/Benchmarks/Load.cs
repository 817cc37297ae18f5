using System.Globalization;
using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>What wrk has measured, with times in milliseconds.</summary>
internal sealed record Load(double Rate, double Median, double P99)
{
    private const int Connections = 16;

    /// <param name="requests">Asked for in turn. Each is a path, and may have a range of bytes after a space.</param>
    public static async Task<Load> RunAsync(string address, IEnumerable<string> requests, int seconds)
    {
        await using var work = new TempFolder();
        await File.WriteAllLinesAsync(work["requests"], requests);
        var script = Path.Join(AppContext.BaseDirectory, "spread.lua");
        var output = await Shell.RunAsync("wrk", "-t1", $"-c{Connections}", $"-d{seconds}s", "-s", script, address, "--", work["requests"]);
        var figures = Array.ConvertAll(output.Split("figures ")[1].Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture));
        return figures[3] == 0
            ? new Load(figures[0], figures[1], figures[2])
            : throw new InvalidOperationException($"Requests failed:\n{output}");
    }

    public static Load MedianOf(List<Load> rounds) => new(
        Report.Median(rounds.Select(round => round.Rate)),
        Report.Median(rounds.Select(round => round.Median)),
        Report.Median(rounds.Select(round => round.P99)));
}
