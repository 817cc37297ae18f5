using System.Diagnostics;
using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>The pages of a repository with a long history, beside those of one with the same files and a single commit.</summary>
internal static class GitBenchmark
{
    private const int Commits = 50_000;
    private const int Files = 5_000;
    private const int Requests = 200;

    public static async Task RunAsync(Report report)
    {
        await using var work = new TempFolder();
        await WriteAsync(work["archive/software/git_cloned/made/long"], Commits);
        await WriteAsync(work["archive/software/git_cloned/made/short"], 1);
        await using var lada = await Subject.StartAsync(work["data"], work["archive"]);
        await lada.Admin.GetStringAsync("/git/made/short");
        var first = await Report.SecondsAsync(() => lada.Admin.GetStringAsync("/git/made/long"));
        Report.Note($"The first page of a repository with {Commits:N0} commits and 500 tags", $"{first * 1000:0} ms");
        (string Name, Func<int, string> Path, bool HasTarget)[] pages =
        [
            ("Its top folder, with the README", _ => "", true),
            ("Its other folders", i => $"/tree/main/part{i % 50}", true),
            ("Its files", i => $"/blob/main/{PathOf(i * 37)}", true),
            ("Its log", _ => "/log", false),
        ];
        foreach (var (name, path, hasTarget) in pages)
        {
            List<double> own = [], other = [];
            for (var i = 0; i < Requests; i++)
            {
                own.Add(1000 * await Report.SecondsAsync(() => lada.Admin.GetByteArrayAsync($"/git/made/long{path(i)}")));
                other.Add(1000 * await Report.SecondsAsync(() => lada.Admin.GetByteArrayAsync($"/git/made/short{path(i)}")));
            }

            var slow = own.Order().ElementAt((Requests * 99 / 100) - 1);
            var measured = $"p99 {slow:0} ms, median {Report.Median(own):0} ms; "
                + $"{Report.Median(own) / Report.Median(other):0.00}x that with one commit";
            report.Add(name, measured, hasTarget ? "100 ms" : "", !hasTarget || slow < 100);
        }
    }

    private static string PathOf(int number) => $"part{number % 50}/file{number % Files}.c";

    private static async Task WriteAsync(string folder, int commits)
    {
        await Shell.RunAsync("git", "init", "-q", "--bare", "--initial-branch=main", folder);
        using var import = Process.Start(
            new ProcessStartInfo("git", ["-C", folder, "fast-import", "--quiet"]) { RedirectStandardInput = true })!;
        var readme = string.Concat(
            Enumerable.Range(0, 60).Select(i => $"## Part {i}\n\nIt is *made up*, and in [a file]({PathOf(i)}).\n\n"));
        for (var commit = 0; commit < commits; commit++)
        {
            await WriteAsync($"commit refs/heads/main\ncommitter Test <> {1_500_000_000 + commit} +0000\n", $"Change {commit}");
            foreach (var file in commit == 0 ? Enumerable.Range(0, Files) : [commit * 7])
            {
                var lines = Enumerable.Range(0, 200).Select(line => $"int value_{file % Files}_{line} = {(line == 0 ? commit : line)};\n");
                await WriteAsync($"M 644 inline {PathOf(file)}\n", string.Concat(lines));
            }

            await (commit == 0 ? WriteAsync("M 644 inline README.md\n", readme) : Task.CompletedTask);
            await import.StandardInput.WriteAsync(commit % 100 == 99 ? $"reset refs/tags/v{commit}\nfrom refs/heads/main\n" : "");
        }

        import.StandardInput.Close();
        await import.WaitForExitAsync();

        Task WriteAsync(string command, string data) => import.StandardInput.WriteAsync($"{command}data {data.Length}\n{data}\n");
    }
}
