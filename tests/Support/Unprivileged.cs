namespace Lada.Tests.Support;

/// <summary>For what cannot be shown, or run, as root.</summary>
internal static class Unprivileged
{
    /// <summary>What to put before a command.</summary>
    public static string[] Prefix =>
        Environment.IsPrivilegedProcess ? ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"] : [];

    /// <summary>Serves from a copy of the program, as the checkout may be closed to that user. The folder becomes its home.</summary>
    public static async Task<LadaProcess> ServeAsync(TempFolder folder, string data, string archive)
    {
        await Shell.RunAsync("cp", "-r", Path.GetDirectoryName(LadaProcess.Program)!, folder["program"]);
        await Shell.RunAsync("chmod", "-R", "a+rX,a-w", folder["program"]);
        await OwnAsync(folder.Path);
        var settings = LadaProcess.OwnPorts();
        (settings["LADA_ADMIN_TOKEN"], settings["HOME"], settings["LADA_RAM_FOLDER"]) = (LadaClient.Token, folder.Path, folder["ram"]);
        return await new LadaProcess([.. Prefix, folder["program/lada"], "serve", "--data", data, "--archive", archive], settings)
            .WaitUntilServingAsync();
    }

    public static Task OwnAsync(string folder) =>
        Environment.IsPrivilegedProcess ? Shell.RunAsync("chown", "65534:65534", folder) : Task.CompletedTask;
}
