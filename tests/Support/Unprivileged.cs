namespace Lada.Tests.Support;

/// <summary>For what cannot be shown, or run, as root.</summary>
internal static class Unprivileged
{
    /// <summary>What to put before a command.</summary>
    public static string[] Prefix =>
        Environment.IsPrivilegedProcess ? ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"] : [];

    public static Task OwnAsync(string folder) =>
        Environment.IsPrivilegedProcess ? Shell.RunAsync("chown", "65534:65534", folder) : Task.CompletedTask;
}
