using System.CommandLine;
using Lada.Grains.Admin.Backups;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;
using Lada.Silo.Database;
using Lada.Silo.Hosting;
using Lada.Silo.Settings;
using Npgsql;

namespace Lada.Silo.Commands;

internal static class BackupCommand
{
    private static readonly Argument<string> Target = new("FILE") { Description = "A zip file to write; - for standard output" };

    public static Command Create()
    {
        var command = new Command("backup", "Save what people have decided: sources, progress, tags, playlists, accounts and checksums.")
        {
            Target,
            CommonOptions.Data,
            CommonOptions.Urls,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult given, CancellationToken cancel)
    {
        var path = given.GetRequiredValue(Target);
        try
        {
            RequireReplaceable(path);
            await using var file = ScratchFile.In(Path.GetTempPath());
            await MakeAsync(given, file, cancel);
            BackupFile.Open(file).Dispose();
            file.Position = 0;
            if (path is "-")
            {
                await file.CopyToAsync(Console.OpenStandardOutput(), cancel);
                return;
            }

            WholeFile.Write(Path.GetFullPath(path), file, WholeFile.Private);
            Console.WriteLine($"Saved {path} ({Formats.Size(file.Length)}). It holds the logins of your sources, so keep it to yourself.");
        }
        catch (NpgsqlException failure)
        {
            throw LadaDatabase.Unusable(failure);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw new OperatorException($"The backup was not saved as {path}: {failure.Message.TrimEnd('.')}.");
        }
    }

    // A slip in the name must not cost a file of the archive.
    private static void RequireReplaceable(string path)
    {
        if (Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new InvalidDataException(Directory.Exists(path) ? "it is a folder" : "its folder does not exist");
        }

        if (path is not "-" && new FileInfo(path) is { Exists: true, Length: > 0 } existing)
        {
            using var file = existing.OpenRead();
            if (!BackupFile.LooksLikeOne(file))
            {
                throw new InvalidDataException("a file of that name exists, and is no earlier backup");
            }
        }
    }

    private static async Task MakeAsync(ParseResult given, FileStream file, CancellationToken cancel)
    {
        var settings = new LadaSettings(given.Sources());
        var isNamed = given.GetValue(CommonOptions.Urls) is not null;
        if (!isNamed && settings.Database is { } external)
        {
            await WriteAsync(new DatabaseAddress(ConnectionStrings.Tune(external)));
            return;
        }

        var hasOwnDatabase = !isNamed && Directory.Exists(EmbeddedPostgres.FolderIn(settings.StateFolder));
        using var stopped = hasOwnDatabase ? DataFolder.TryLock(settings.DataFolder) : null;
        if (stopped is null)
        {
            using var server = new ServerClient(given);
            await server.DownloadAsync("/api/backup", file, cancel);
            return;
        }

        await using var database = await LadaDatabase.OpenAsync(settings, Console.Error, cancel);
        await WriteAsync(database.Address);

        Task WriteAsync(DatabaseAddress address) => new BackupWriter(address, TimeProvider.System).WriteAsync(file, cancel);
    }
}
