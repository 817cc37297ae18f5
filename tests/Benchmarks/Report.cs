using System.Diagnostics;

namespace Lada.Benchmarks;

/// <summary>Prints the rows of a Markdown table as they are measured.</summary>
internal sealed class Report
{
    public Report()
    {
        var processor = File.ReadLines("/proc/cpuinfo")
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            ?.Split(':')[1]
            .Trim();
        Console.WriteLine($"{Environment.ProcessorCount} cores, {processor}\n\n| Work | Measured | Target | |\n|---|---|---|---|");
    }

    public bool AllMet { get; private set; } = true;

    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        var clock = Stopwatch.StartNew();
        await work();
        return clock.Elapsed.TotalSeconds;
    }

    public static double Median(IEnumerable<double> values) => values.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : 0;

    public static double P95(IEnumerable<double> values) => values.Order().ToList() is var sorted ? sorted[sorted.Count * 95 / 100] : 0;

    public static void Note(string work, string measured) => Console.WriteLine($"| {work} | {measured} | | |");

    public void Add(string work, string measured, string target, bool isMet)
    {
        AllMet &= isMet;
        Console.WriteLine($"| {work} | {measured} | {target} | {(isMet ? "met" : "MISSED")} |");
    }
}
