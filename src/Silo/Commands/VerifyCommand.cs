using System.CommandLine;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;
using Lada.Web.Admin.Keeping;
using Lada.Web.Jobs;

namespace Lada.Silo.Commands;

internal static class VerifyCommand
{
    private static readonly Option<string> Copy = new("--copy")
    {
        HelpName = "FOLDER",
        Description = "Compare this backup copy with the checksums, in place of the archive",
    };

    private static readonly Option<string> RepairFrom = new("--repair-from")
    {
        HelpName = "FOLDER",
        Description = "Take the files that are known to be damaged from this backup folder",
    };

    private static readonly Option<bool> Manifest = new("--manifest") { Description = "Print the checksums, for `sha256sum -c`" };

    private static readonly Option<string> Library = new("--library")
    {
        HelpName = "ID",
        Description = "With --copy or --manifest: only this library, such as movies",
    };

    public static Command Create() => ServerClient
        .Command("verify", "Have the running Lada read every file, and compare it with its checksum.", RunAsync)
        .With(Copy, RepairFrom, Manifest, Library, SourceOptions.NoWait);

    private static Task RunAsync(ServerClient server, ParseResult given, CancellationToken cancel)
    {
        var copy = given.GetValue(Copy);
        var repairFrom = given.GetValue(RepairFrom);
        var wantsManifest = given.GetValue(Manifest);
        var library = given.GetValue(Library);
        if (new[] { copy is not null, repairFrom is not null, wantsManifest }.Count(isGiven => isGiven) > 1)
        {
            throw new OperatorException("Give only one of --copy, --repair-from and --manifest.");
        }

        if (wantsManifest)
        {
            var address = $"{KeepingUrls.Manifest}?library={Uri.EscapeDataString(library ?? "")}";
            return server.DownloadAsync(address, Console.OpenStandardOutput(), cancel);
        }

        if (copy is not null)
        {
            return CheckCopyAsync(server, given, new CopyCheckRequest(WholePath(copy), library), cancel);
        }

        return library is null
            ? VerifyAsync(server, given, repairFrom, cancel)
            : throw new OperatorException("--library goes with --copy or --manifest.");
    }

    private static string WholePath(string folder) =>
        folder.Length > 0 ? Path.GetFullPath(folder) : throw new OperatorException("The folder's name is empty.");

    private static async Task VerifyAsync(ServerClient server, ParseResult given, string? repairFrom, CancellationToken cancel)
    {
        var started = repairFrom is null
            ? await server.PostAsync<StartedTask>("/api/verify", cancel)
            : await server.PostAsync<StartedTask>("/api/verify/repair", cancel, new RepairRequest(Folder: WholePath(repairFrom)));
        await TaskFollower.FollowAsync(server, started.Task, given, cancel);
        var damaged = given.GetValue(SourceOptions.NoWait) ? [] : await server.ListAsync<DamagedFile>("/api/verify/problems", cancel);
        damaged.ForEach(file => Console.WriteLine($"{FileNames.Display(file.Path)}: {file.Reason}"));
        if (damaged.Count > 0)
        {
            throw new OperatorException($"The archive has {Prose.Count(damaged.Count, "damaged file")}.");
        }
    }

    private static async Task CheckCopyAsync(ServerClient server, ParseResult given, CopyCheckRequest request, CancellationToken cancel)
    {
        var started = await server.PostAsync<StartedTask>("/api/verify/copy", cancel, request);
        try
        {
            await TaskFollower.FollowAsync(server, started.Task, given, cancel);
        }
        catch (OperatorException)
        {
            var problems = await server.ListAsync<CopyProblem>("/api/verify/copy/problems", cancel);
            problems.ForEach(problem => Console.WriteLine($"{FileNames.Display(problem.Path)}: {problem.Reason}"));
            throw;
        }
    }
}
