using System.CommandLine;
using Lada.Web.Access;

namespace Lada.Silo.Commands;

internal static class PasswordCommand
{
    public static Command Create() => ServerClient.Command(
        "password",
        "Give the running Lada's admin a new password.",
        async (server, _, cancel) =>
        {
            var made = await server.PostAsync<NewPassword>("/api/admin/password", cancel);
            Console.WriteLine($"Sign in as admin with the password: {made.Password}");
        });
}
