using Lada.Grains.Access;
using Lada.Web.Shell;

namespace Lada.Web.Access;

/// <summary>What a form has done, or why it has not.</summary>
/// <param name="Password">One that Lada has just made.</param>
internal sealed record Outcome(string Text, int Status = StatusCodes.Status200OK, string? Password = null);

internal sealed record HouseholdView(List<Account> Accounts, bool IsPrivate, Outcome? Outcome);

/// <summary>The admins' page of accounts.</summary>
internal static class HouseholdRoutes
{
    public const string Home = "/admin/accounts";

    private enum Change
    {
        Add,
        Password,
        Promote,
        Demote,
        Revoke,
        Remove,
    }

    public static void MapHousehold(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(Home).RequireAuthorization(Policies.Admin);
        group.MapMethods("", Verbs.Read, (AccountEdits accounts, WebOptions options) => ShowAsync(accounts, options, null));
        group.MapPost("", async (HttpRequest request, AccountEdits accounts, WebOptions options) =>
            await ShowAsync(accounts, options, await TryAsync(async () => await ChangeAsync(await request.FormAsync(), accounts))));
    }

    /// <summary>A refusal is shown above the form that has caused it.</summary>
    public static async Task<Outcome> TryAsync(Func<Task<Outcome>> change)
    {
        try
        {
            return await change();
        }
        catch (BadHttpRequestException refusal)
        {
            return new Outcome(refusal.Message, refusal.StatusCode);
        }
    }

    private static async Task<Page> ShowAsync(AccountEdits accounts, WebOptions options, Outcome? outcome) =>
        new("Accounts", new Access_HouseholdPage { Model = new HouseholdView(await accounts.ListAsync(), options.IsPrivate, outcome) })
        {
            Status = outcome?.Status ?? StatusCodes.Status200OK,
            Script = "copy.js",
            HasForms = true,
        };

    private static async Task<Outcome> ChangeAsync(IFormCollection form, AccountEdits accounts)
    {
        var (name, typed) = (form.Line("name") ?? "", form["password"].ToString());
        switch (form.OneOf<Change>("change"))
        {
            case Change.Add:
                var added = await accounts.AddAsync(name, typed, form.ContainsKey("admin"));
                return new Outcome($"{added.Name} can sign in now.", Password: typed is "" ? added.Password : null);
            case Change.Password:
                return new Outcome($"{name} has a new password.", Password: (await accounts.SetPasswordAsync(name, null)).Password);
            case Change.Promote:
                await accounts.SetAdminAsync(name, true);
                return new Outcome($"{name} is an admin now.");
            case Change.Demote:
                await accounts.SetAdminAsync(name, false);
                return new Outcome($"{name} is a viewer now.");
            case Change.Revoke:
                await accounts.RevokeLinksAsync(name);
                return new Outcome($"The old links of {name} no longer work.");
            default:
                await accounts.RemoveAsync(name);
                return new Outcome($"{name} is removed. A new account of that name would have its progress again.");
        }
    }
}
