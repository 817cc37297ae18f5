using System.Text.Json.Serialization;
using Lada.Grains.Admin.Accounts;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;

namespace Lada.Web.Admin.Accounts;

internal sealed record ApiAccount(string Name, bool Admin);

/// <param name="Password">If it is left out, Lada makes one.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record AccountRequest(string? Name, string? Password = null, bool Admin = false);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record AccountChange(string? Password = null, bool? Admin = null);

internal static class AccountApi
{
    public static void MapAccountApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Accounts", Policies.Admin);
        api.MapGet("/accounts", async (AccountEdits accounts, [AsParameters] ListRange range) =>
                range.ToWindow().Over(await accounts.ListAsync()).ToApi(ToApi))
            .WithSummary("Lists the household's accounts.");
        api.MapPost("/accounts", async (AccountRequest request, AccountEdits accounts) =>
                TypedResults.Created((string?)null, await accounts.AddAsync(request.Name, request.Password, request.Admin)))
            .WithSummary("Adds an account.")
            .ProducesProblem(StatusCodes.Status409Conflict);
        api.MapPatch("/accounts/{name}", ChangeAsync).WithSummary("Sets an account's password, or whether it is an admin.");
        api.MapPost("/accounts/{name}/password", (string name, AccountEdits accounts) => accounts.SetPasswordAsync(name, null))
            .WithSummary("Gives an account a new random password, and signs its browsers out.");
        api.MapPost("/admin/password", (AccountEdits accounts) => accounts.SetPasswordAsync(IAccountGrain.Admin, null))
            .WithSummary("The same for the account admin.")
            .ProducesProblem(StatusCodes.Status409Conflict);
        api.MapDelete("/accounts/{name}/links", async (string name, AccountEdits accounts) =>
            {
                await accounts.RevokeLinksAsync(name);
                return TypedResults.NoContent();
            })
            .WithSummary("Voids the token in an account's links for players, podcast apps and git.");
        api.MapDelete("/accounts/{name}", async (string name, AccountEdits accounts) =>
            {
                await accounts.RemoveAsync(name);
                return TypedResults.NoContent();
            })
            .WithSummary("Removes an account. Its progress stays, for a new account of that name.");
    }

    private static ApiAccount ToApi(Account account) => new(account.Name, account.IsAdmin);

    private static async Task<ApiAccount> ChangeAsync(string name, AccountChange change, AccountEdits accounts)
    {
        // Before the password is stored, so that a refusal changes nothing.
        if (change.Admin is not null)
        {
            await accounts.RequireChangeableRoleAsync(name);
        }

        if (change.Password is { } password)
        {
            await accounts.SetPasswordAsync(name, password is "" ? throw new BadHttpRequestException("The password is empty.") : password);
        }

        if (change.Admin is { } isAdmin)
        {
            await accounts.SetAdminAsync(name, isAdmin);
        }

        return ToApi(await accounts.GetAsync(name));
    }
}
