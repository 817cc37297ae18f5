using Lada.Grains.Admin.Accounts;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Admin.Accounts;

internal sealed record OwnAccountView(Account Account, bool IsPasswordFixed, Outcome? Outcome);

/// <summary>Where whoever has signed in looks after their own account.</summary>
internal static class OwnAccountRoutes
{
    public const string Home = "/account";

    public static void MapOwnAccount(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(Home).RequireAuthorization(Policies.Member);
        group.MapMethods("", Verbs.Read, (HttpContext http, AccountEdits accounts) => AnswerAsync(http, accounts, null));
        group.MapPost("", (HttpContext http, AccountEdits accounts) => AnswerAsync(http, accounts, ChangeAsync));
    }

    private static async Task<Page> AnswerAsync(
        HttpContext http, AccountEdits accounts, Func<HttpContext, AccountEdits, Account, Task<Outcome>>? change)
    {
        var account = await accounts.GetAsync(http.User.Identity!.Name!);
        var outcome = change is null ? null : await change(http, accounts, account);
        var view = new OwnAccountView(account, accounts.IsPasswordFixed(account), outcome);
        return new Page("Your account", new Admin_Accounts_OwnAccountPage { Model = view }) { HasForms = true };
    }

    private static async Task<Outcome> ChangeAsync(HttpContext http, AccountEdits accounts, Account account)
    {
        var form = await http.Request.FormAsync();
        if (form.ContainsKey("revoke"))
        {
            await accounts.RevokeLinksAsync(account.Name);
            return new Outcome("Your old links no longer work. Give your apps the new ones.");
        }

        var password = form["password"].ToString();
        if (password is "" || password != form["again"])
        {
            throw new FieldException("again", "Type the new password twice, the same both times.");
        }

        // Under the same limit as a sign-in, since a borrowed browser could guess here.
        await SignInRoutes.VerifyAsync(http, account.Name, form["current"].ToString(), "The current password is wrong.");
        await accounts.SetPasswordAsync(account.Name, password);
        await Sessions.StartAsync(http, account.Name, (await accounts.GetAsync(account.Name)).Stamp);
        return new Outcome("Your password is changed, and your other browsers are signed out.");
    }
}
