using System.CommandLine;
using Lada.Grains.Admin.Accounts;
using Lada.Web.Admin.Accounts;

namespace Lada.Silo.Commands;

internal static class PasswordCommand
{
    private static readonly Argument<string> User = new("USER") { DefaultValueFactory = _ => IAccountGrain.Admin };

    public static Command Create() =>
        ServerClient.Command("password", "Give an account of the running Lada a new password.", RunAsync).With(User);

    private static async Task RunAsync(ServerClient server, ParseResult given, CancellationToken cancel)
    {
        var name = Account.NameOf(given.GetValue(User)) ?? throw new OperatorException(Account.NameRule);
        var made = await server.PostAsync<NewPassword>($"/api/accounts/{Uri.EscapeDataString(name)}/password", cancel);
        Console.WriteLine($"Sign in as {made.Name} with the password: {made.Password}");
    }
}
