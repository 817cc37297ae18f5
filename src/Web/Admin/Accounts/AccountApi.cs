using System.Text.Json.Serialization;
using Lada.Grains.Admin.Accounts;
using Lada.Grains.Library.Libraries;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Lada.Web.Admin.Accounts;

/// <param name="Libraries">Null for all, as with the sections.</param>
internal sealed record ApiAccount(string Name, bool Admin, string[]? Libraries, string[]? Sections, bool MayChangeShared);

/// <param name="Password">If it is left out, Lada makes one.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record AccountRequest(string? Name, string? Password = null, bool Admin = false) : LimitsChange;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record AccountChange(string? Password = null, bool? Admin = null) : LimitsChange;

internal static class AccountApi
{
    public static void MapAccountApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Accounts", Policies.Admin);
        api.MapGet("/accounts", async (AccountEdits accounts, LimitEdits limits, [AsParameters] ListRange range) =>
                range.ToWindow().Over(await accounts.ListAsync()).ToApi(account => ToApi(account, limits)))
            .WithSummary("Lists the household's accounts.");
        api.MapPost("/accounts", AddAsync)
            .WithSummary("Adds an account.")
            .ProducesProblem(StatusCodes.Status409Conflict);
        api.MapPatch("/accounts/{name}", ChangeAsync)
            .WithSummary("Sets an account's password, whether it is an admin, or what it may see.");
        api.MapGet("/visitors", (LimitEdits limits) => limits.OfVisitors)
            .WithSummary("Says what those may see who have not signed in, while Lada is open.");
        api.MapPatch("/visitors", async (LimitsChange change, LimitEdits limits) =>
            {
                await limits.SetForVisitorsAsync(change.ApplyTo(limits.OfVisitors));
                return limits.OfVisitors;
            })
            .WithSummary("Changes that.");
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

    private static ApiAccount ToApi(Account account, LimitEdits edits)
    {
        var limits = edits.Of(account);
        return new ApiAccount(account.Name, account.IsAdmin, limits.Libraries, limits.Sections, limits.MayChangeShared);
    }

    private static async Task<Created<NewPassword>> AddAsync(AccountRequest request, AccountEdits accounts, LimitEdits edits)
    {
        var limits = request.ApplyTo(AccessLimits.None);
        edits.Check(limits, request.Admin);
        return TypedResults.Created((string?)null, await accounts.AddAsync(request.Name, request.Password, request.Admin, limits));
    }

    private static async Task<ApiAccount> ChangeAsync(string name, AccountChange change, AccountEdits accounts, LimitEdits edits)
    {
        // All is checked before the password is stored, so that a refusal changes nothing.
        if (change.Admin is not null)
        {
            await accounts.RequireChangeableRoleAsync(name);
        }

        var account = await accounts.GetAsync(name);
        account = account with { IsAdmin = change.Admin ?? account.IsAdmin };
        var limits = change.ApplyTo(edits.Of(account));
        edits.Check(limits, account.IsAdmin);
        if (change.Password is { } password)
        {
            await accounts.SetPasswordAsync(name, password is "" ? throw new BadHttpRequestException("The password is empty.") : password);
        }

        if (change.ChangesLimits())
        {
            await edits.SetAsync(account.Name, limits);
        }

        if (change.Admin is { } isAdmin)
        {
            await accounts.SetAdminAsync(name, isAdmin);
        }

        return ToApi(await accounts.GetAsync(name), edits);
    }
}
