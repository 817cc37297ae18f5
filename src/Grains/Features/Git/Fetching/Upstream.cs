using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CliWrap;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Processes;

namespace Lada.Grains.Features.Git.Fetching;

/// <summary>Runs the git commands that need the internet, for one attempt.</summary>
internal sealed partial class Upstream(Gate gate, Attempt attempt, Uri url)
{
    public const int DaemonPort = 9418;

    // The login reaches git through its environment, and only for the upstream's own host.
    private const string Helper = """!answer() { printf 'username=%s\npassword=%s\n' "$UPSTREAM_USER" "$UPSTREAM_SECRET"; }; answer""";

    /// <returns>The ids of its branches and tags, and the branch that it opens on.</returns>
    public async Task<(Dictionary<string, string> Refs, string? Head)> ListAsync()
    {
        using var answer = new MemoryStream();
        await RunAsync(
            new GitProgram("/dev/null"), ["ls-remote", "--symref"], ["HEAD", "refs/heads/*", "refs/tags/*"], PipeTarget.ToStream(answer));
        var lines = FileNames.FromBytes(answer.ToArray()).Split('\n').Select(line => line.Split('\t', ' ')).ToList();
        var refs = lines.Where(line => line is [_, var name] && Wanted().IsMatch(name)).DistinctBy(line => line[1]);
        return (refs.ToDictionary(line => line[1], line => line[0]), lines.Find(line => line is ["ref:", _, "HEAD"])?[1]);
    }

    /// <summary>Makes that folder's branches and tags the upstream's.</summary>
    public Task FetchAsync(GitProgram git) => RunAsync(
        git,
        ["fetch", "--progress", "--prune", "--no-tags", "--no-write-fetch-head", "--update-shallow", "--recurse-submodules=no"],
        ["+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*"],
        PipeTarget.Null);

    private async Task RunAsync(GitProgram git, string[] command, string[] refs, PipeTarget output)
    {
        var isDaemon = url.Scheme == "git";
        await using var proxy = new GuardProxy(gate, attempt.FetchContext, MeterAsync, isDaemon ? url.WithPort(DaemonPort) : null);
        var (variables, login) = (git.Variables(), url.Login());
        (variables["UPSTREAM_USER"], variables["UPSTREAM_SECRET"]) = login;
        (variables["GIT_OVERRIDE_VIRTUAL_HOST"], variables["GIT_ALLOW_PROTOCOL"]) = (url.Authority, isDaemon ? "git" : "http:https");
        string[] settings =
        [
            $"http.proxy={proxy.Address}", "http.lowSpeedLimit=1", $"http.lowSpeedTime={Math.Max(1, gate.Patience.TotalSeconds):0}",
            .. login.User is "" ? [] : (string[])[$"credential.{url.Scheme}://{url.Authority}.helper={Helper}"],
        ];
        var address = $"{url.Scheme}://{(isDaemon ? proxy.Endpoint : url.Authority)}{url.AbsolutePath}";
        var complaints = new List<string>();
        var result = await TetheredProgram
            .Wrap(GitProgram.Program, [.. settings.SelectMany(one => new[] { "-c", one }), .. command, "--", address, .. refs], variables)
            .WithWorkingDirectory("/")
            .WithStandardOutputPipe(output)
            .WithStandardErrorPipe(PipeTarget.ToDelegate(Note, Encoding.UTF8))
            .ExecuteAsync(attempt.Cancel);
        if (!result.IsSuccess)
        {
            throw TetheredProgram.IsAbsent(result.ExitCode)
                ? new FetchException(FailureKind.Permanent, "git is not installed. Run `apt install git`.")
                : proxy.Refusal ?? Explain(complaints);
        }

        void Note(string line)
        {
            if (Progress().Match(line) is { Success: true } progress)
            {
                attempt.Step = progress.Groups["step"].Value;
            }
            else
            {
                attempt.Log(line);
                complaints.AddRange(
                    Complaint().Match(line) is { Success: true } said && complaints.Count < 20 ? [said.Groups[1].Value] : []);
            }
        }
    }

    private ValueTask MeterAsync(int bytes)
    {
        attempt.Progress = (attempt.Progress.Done + bytes, 0);
        return attempt.MeterAsync(bytes);
    }

    private static FetchException Explain(List<string> complaints)
    {
        var reason = string.Join("; ", complaints.Take(2)) is [_, ..] said ? said : "git has failed.";

        // A forge asks for a login in place of saying that a repository is gone.
        return Gone().IsMatch(reason)
            ? new FetchException(FailureKind.Gone, $"The upstream has no such repository, or wants a login. What is here stays. ({reason})")
            : new FetchException(
                complaints.Exists(line => line.Contains("No space left", StringComparison.Ordinal)) ? FailureKind.NoSpace
                : Status().Match(reason) is { Success: true } status
                    ? HttpStatuses.SetbackOf(int.Parse(status.Groups[1].Value, CultureInfo.InvariantCulture))
                : Broken().IsMatch(reason) ? FailureKind.Transient
                : FailureKind.Unexplained,
                reason);
    }

    [GeneratedRegex(@"^refs/(heads|tags)/[^^]+$")]
    private static partial Regex Wanted();

    [GeneratedRegex(@"^(remote: )?(?<step>[A-Z][a-z]+ [a-z]+: +[0-9]+%)")]
    private static partial Regex Progress();

    [GeneratedRegex("^(?:fatal|error): (.+)")]
    private static partial Regex Complaint();

    [GeneratedRegex("not found|not exported|could not read Username|Authentication failed|not valid: is this|error: 41?0\\b")]
    private static partial Regex Gone();

    [GeneratedRegex("returned error: ([0-9]{3})")]
    private static partial Regex Status();

    [GeneratedRegex("RPC failed|early EOF|hung up|disconnect|reset by peer|too slow|timed out|Empty reply|read error")]
    private static partial Regex Broken();
}
