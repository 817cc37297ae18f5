using System.Net.Sockets;
using System.Runtime.InteropServices;
using Lada.Grains.Features.Git;
using Lada.Grains.Features.Maps.Data;
using Lada.Grains.Features.Mirrors.Fetching;
using Lada.Grains.Features.Wiki.Kiwix;
using Lada.Grains.Features.Youtube.Installing;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;
using Lada.Silo.Database;
using Lada.Silo.Settings;
using Npgsql;
using SkiaSharp;

namespace Lada.Silo.Commands;

internal enum Verdict
{
    Ok,
    Note,
    Problem,
}

internal sealed record Finding(Verdict Verdict, string Subject, string Text);

/// <summary>What `lada doctor` looks at. It changes nothing.</summary>
internal sealed class Checkup(LadaSettings settings)
{
    private const long LittleSpace = 500_000_000;

    public async Task<List<Finding>> RunAsync(CancellationToken cancel) =>
        [
            new(Verdict.Ok, "Runtime", $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.RuntimeIdentifier}"),
            .. await DatabaseAsync(cancel),
            .. settings.Database is null
                ? (Finding[])[Program(await ProgramStatus.OfAsync("setpriv", "--version", new Version(2, 33), "util-linux"))]
                : [],
            Program(await FfmpegCheck.StatusAsync("ffmpeg")),
            Program(await FfmpegCheck.StatusAsync("ffprobe")),

            // Lada serves without it, and an old one may still work.
            .. settings.Fetch.Roles.Has(Role.Fetch) ? await YtDlpAsync() : [],
            Program(await Osm2pgsql.StatusAsync(), Verdict.Note),
            Program(await GitProgram.StatusAsync(), Verdict.Note),
            Program(await Rsync.StatusAsync(), Verdict.Note),
            .. settings.Wiki.Upstream is null
                ? (Finding[])[Program(await KiwixProcess.StatusAsync(settings.Wiki.Program), Verdict.Note)]
                : [],
            await HeicAsync(cancel),
            Skia(),
            DataFolder(),
            .. (await RootUse.ListAsync(new ArchiveFiles(settings.Layout), waitsForSlowDisks: true)).Select(Root),
            .. settings.Unknown.Select(source => new Finding(
                Verdict.Note,
                "Settings",
                $"{source} is no setting of Lada, and is ignored.")),
        ];

    private async Task<Finding[]> DatabaseAsync(CancellationToken cancel)
    {
        const string Subject = "PostgreSQL";
        try
        {
            if (settings.Database is null)
            {
                var programs = await PostgresPrograms.ChooseAsync(
                    EmbeddedPostgres.FolderIn(settings.StateFolder),
                    settings.PostgresPrograms);
                return
                [
                    new Finding(Verdict.Ok, Subject, $"{programs.Major} in {programs.Folder}; Lada starts it itself"),
                    Extension(programs.HasPostGis ? null : PostGis.Advice(programs.Major)),
                ];
            }

            await using var connection = new NpgsqlConnection(ConnectionStrings.Tune(settings.Database));
            await connection.OpenAsync(cancel);
            await Migrations.CheckServerAsync(connection);
            return
            [
                new Finding(Verdict.Ok, Subject, $"{connection.PostgreSqlVersion} at {connection.Host}, database {connection.Database}"),
                Extension(await PostGis.FindLackAsync(connection)),
            ];
        }
        catch (Exception failure) when (failure is OperatorException or NpgsqlException or SocketException)
        {
            return [new Finding(Verdict.Problem, Subject, (failure as OperatorException ?? LadaDatabase.Unusable(failure)).Message)];
        }

        static Finding Extension(string? lack) => new(lack is null ? Verdict.Ok : Verdict.Note, "PostGIS", lack ?? "installed");
    }

    private async Task<List<Finding>> YtDlpAsync()
    {
        var options = settings.Fetch.YtDlp;
        var statuses = await YtDlpStatus.DescribeAsync(options, await YtDlpFinder.FindAsync(options), DateTimeOffset.UtcNow);
        return statuses.ConvertAll(status => Program(status, Verdict.Note));
    }

    private static Finding Program(ProgramStatus program, Verdict ifWrong = Verdict.Problem) => program.Warning is null
        ? new Finding(Verdict.Ok, program.Name, Formats.Facts(program.Version, program.Note))
        : new Finding(ifWrong, program.Name, program.Warning);

    private static async Task<Finding> HeicAsync(CancellationToken cancel) =>
        await Heif.FindLackAsync(cancel) is { } lack
            ? new Finding(Verdict.Note, "HEIC", lack)
            : new Finding(Verdict.Ok, "HEIC", $"{Heif.Program} decodes a sample");

    private static Finding Skia()
    {
        try
        {
            return new Finding(Verdict.Ok, "Skia", $"{SkiaSharpVersion.Native}");
        }
        catch (Exception failure) when (failure is DllNotFoundException or TypeInitializationException)
        {
            return new Finding(
                Verdict.Problem,
                "Skia",
                "Its library does not load here. Build Lada on this machine, with deploy/run.sh.");
        }
    }

    private Finding DataFolder()
    {
        const string Subject = "Data folder";
        var existing = settings.DataFolder;
        while (!Path.Exists(existing))
        {
            existing = Path.GetDirectoryName(existing)!;
        }

        if (!Directory.Exists(existing) || Libc.Access(FileNames.ToBytes(existing), Libc.MayWrite) != 0)
        {
            return new Finding(
                Verdict.Problem,
                Subject,
                $"{existing} is no folder that this user can write to. Choose another with --data.");
        }

        var free = new DriveInfo(existing).AvailableFreeSpace;
        return free < LittleSpace
            ? new Finding(Verdict.Problem, Subject, $"{settings.DataFolder} has only {Formats.Size(free)} free.")
            : new Finding(Verdict.Ok, Subject, $"{settings.DataFolder}, {Formats.Size(free)} free");
    }

    private Finding Root(RootUse root)
    {
        var subject = root.Path.Length == 0 ? "Archive" : root.Path;
        if (root.State != DiskState.Answering)
        {
            return new Finding(
                Verdict.Problem,
                subject,
                $"{root.Folder} is not answering. Check its disk, or the server that it is mounted from.");
        }

        if (root.FreeBytes is not { } free)
        {
            return root.Folder == ArchiveSettings.DefaultFolder(settings.StateFolder)
                ? new Finding(Verdict.Ok, subject, $"{root.Folder}, made at the first start")
                : new Finding(Verdict.Problem, subject, $"{root.Folder} does not exist. Is its disk mounted?");
        }

        return Libc.Access(FileNames.ToBytes(root.Folder), Libc.MayList) == 0
            ? new Finding(Verdict.Ok, subject, $"{root.Folder}, {Formats.Size(free)} free")
            : new Finding(
                Verdict.Problem,
                subject,
                $"This user may not read {root.Folder}. Run `chmod -R a+rX` on it, or run Lada as its owner.");
    }
}
