using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CliWrap;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Processes;

namespace Lada.Grains.Features.Mirrors.Fetching;

/// <summary>Runs rsync for one attempt. The only place that knows its flags.</summary>
internal sealed partial class Rsync(Gate gate, Attempt attempt, Uri upstream)
{
    public const string Program = "rsync";

    // Exit codes. Files that vanish are usual on a mirror that is being updated itself.
    private const int PartlyUnreadable = 23;
    private const int SomeVanished = 24;

    // Arch's own options, but for -p: files that differ only in their mode would be copied anew.
    private static readonly string[] Safely =
        ["-rltH", "--safe-links", "--delete-delay", "--delay-updates", "--timeout=600", "--no-motd", "--chmod=D755,F644"];

    public static Task<ProgramStatus> StatusAsync() => ProgramStatus.OfAsync(Program, "--version", new Version(3, 1), Program);

    /// <summary>Copies those of the named files that the upstream's top folder has.</summary>
    public Task FetchAsync(string[] names, string folder) => RunAsync(
        ["-dt", "--ignore-times", "--timeout=600", "--no-motd", "--chmod=F644", .. names.Select(name => $"--include=/{name}"),
            "--exclude=*"],
        folder,
        _ => { });

    /// <summary>Makes the incoming folder hold just what the mirror lacks or has otherwise.</summary>
    /// <param name="onProgress">Gets the bytes so far. Without it, nothing is fetched.</param>
    /// <returns>All that the upstream has, and the size of what differs.</returns>
    public async Task<(UpstreamFiles Files, long Bytes)> CompareAsync(
        MirrorFolder mirror, IEnumerable<string> exclusions, Action<long>? onProgress)
    {
        var (paths, bytes) = (new HashSet<string>(), 0L);
        string[] flags =
        [
            .. Safely, $"--compare-dest={mirror.Root}", .. exclusions.Select(pattern => $"--exclude={pattern}"),
            "-ii", "--8-bit-output", "--no-human-readable", "--out-format=lada|%i|%l|%n",
            onProgress is null ? "--dry-run" : "--info=progress2",
        ];
        var isWhole = await RunAsync(flags, Directory.CreateDirectory(mirror.Incoming).FullName, line =>
        {
            if (line.Split('|', 4) is ["lada", [not '*' and var change, 'f' or 'L', ..], var size, var path])
            {
                paths.Add(path);
                bytes += change == '>' && long.TryParse(size, out var length) ? length : 0;
            }
            else if (Progress().Match(line) is { Success: true } progress)
            {
                onProgress?.Invoke(long.Parse(progress.Groups[1].ValueSpan, CultureInfo.InvariantCulture));
            }
        });
        return (new UpstreamFiles(paths, isWhole), bytes);
    }

    /// <returns>False if it has left out something that could not be read.</returns>
    private async Task<bool> RunAsync(string[] flags, string folder, Action<string> onLine)
    {
        await using var proxy = new GuardProxy(gate, attempt.FetchContext, attempt.MeterAsync);
        var login = upstream.Login();
        var variables = new Dictionary<string, string?>
        {
            ["RSYNC_PROXY"] = proxy.Endpoint,
            ["RSYNC_CONNECT_PROG"] = null,
            ["RSYNC_PASSWORD"] = login.Password,
            ["USER"] = login.User is "" ? "nobody" : login.User,
            ["LC_ALL"] = "C.UTF-8",
        };
        var (address, complaints) = ($"rsync://{upstream.Authority}{Uri.UnescapeDataString(upstream.AbsolutePath)}", new List<string>());
        var result = await TetheredProgram.Wrap(Program, [.. flags, "--", address, folder + "/"], variables)
            .WithStandardOutputPipe(PipeTarget.ToDelegate(onLine, Encoding.UTF8))
            .WithStandardErrorPipe(PipeTarget.ToDelegate(Complain, Encoding.UTF8))
            .ExecuteAsync(attempt.Cancel);
        return result.ExitCode switch
        {
            0 or SomeVanished => true,
            PartlyUnreadable when !complaints.Exists(Refused().IsMatch) => false,
            _ => throw proxy.Refusal ?? Explain(result.ExitCode, complaints),
        };

        void Complain(string line)
        {
            attempt.Log(line);
            complaints.AddRange(complaints.Count < 100 && line != "" ? [line] : []);
        }
    }

    private static FetchException Explain(int exitCode, List<string> complaints)
    {
        var reason = complaints.Find(Refused().IsMatch) ?? complaints.FirstOrDefault() ?? $"rsync has ended with code {exitCode}.";
        return TetheredProgram.IsAbsent(exitCode)
            ? new FetchException(FailureKind.Permanent, "rsync is not installed. Run `apt install rsync`.")
            : new FetchException(
                complaints.Exists(line => line.Contains("No space left", StringComparison.Ordinal)) ? FailureKind.NoSpace
                : reason.Contains("max connections", StringComparison.Ordinal) ? FailureKind.RateLimited
                : Refused().IsMatch(reason) ? FailureKind.Permanent
                : exitCode is 10 or 12 or 20 or 30 or 35 ? FailureKind.Transient
                : FailureKind.Unexplained,
                reason);
    }

    [GeneratedRegex(@"^\s*([0-9]{1,18})\s+[0-9]+%")]
    private static partial Regex Progress();

    [GeneratedRegex("Unknown module|auth failed|access denied|change_dir|chdir failed|chroot failed")]
    private static partial Regex Refused();
}
