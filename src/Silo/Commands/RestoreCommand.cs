using System.CommandLine;
using Lada.Grains.Admin.Backups;
using Lada.Grains.Platform.FileSystem;
using Lada.Silo.Database;
using Lada.Silo.Hosting;
using Lada.Silo.Settings;
using Npgsql;

namespace Lada.Silo.Commands;

internal static class RestoreCommand
{
    private static readonly Argument<string> File = new("FILE") { Description = "What `lada backup` has written; - for standard input" };

    public static Command Create()
    {
        var command = new Command("restore", "Put a backup into an empty Lada that is not running.") { File, CommonOptions.Data };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult given, CancellationToken cancel)
    {
        var (path, settings) = (given.GetRequiredValue(File), new LadaSettings(given.Sources()));
        try
        {
            await using var file = await OpenAsync(path, cancel);
            using var backup = BackupFile.Open(file);
            using var data = DataFolder.TryLock(settings.DataFolder)
                ?? throw new OperatorException($"Lada is running on the data folder {settings.DataFolder}. Stop it, then restore.");
            await using var database = await LadaDatabase.OpenAsync(settings, Console.Error, cancel);
            await Restoration.RunAsync(backup, database.Address, cancel);
            Console.WriteLine($"Restored the backup of {backup.Manifest.CreatedAt.ToLocalTime():yyyy-MM-dd HH:mm}.");
            Console.WriteLine("Start Lada with its archive. Its first scan brings the library back, with every tick and tag.");
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or UnauthorizedAccessException or NpgsqlException)
        {
            var reason = failure is FileNotFoundException or DirectoryNotFoundException
                ? "there is no such file"
                : failure.Message.TrimEnd('.');
            throw new OperatorException($"{(path is "-" ? "The input" : path)} cannot be restored: {reason}. Nothing was changed.");
        }
    }

    // A zip file is read from its end.
    private static async Task<FileStream> OpenAsync(string path, CancellationToken cancel)
    {
        if (path is not "-")
        {
            return Directory.Exists(path) ? throw new InvalidDataException("it is a folder") : System.IO.File.OpenRead(path);
        }

        var copy = ScratchFile.In(Path.GetTempPath());
        await Console.OpenStandardInput().CopyToAsync(copy, cancel);
        return copy;
    }
}
