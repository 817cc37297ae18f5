using Lada.Grains.Admin.Accounts;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Platform.Http;

namespace Lada.Web.Admin.Accounts;

/// <summary>The rules for changing accounts, which the pages and the API share. A refusal ends the request with its reason.</summary>
internal sealed class AccountEdits(IGrainFactory grains, WebOptions options)
{
    public Task<List<Account>> ListAsync() => grains.Get<IAccountListGrain>().ListAsync();

    public async Task<Account> GetAsync(string typed) =>
        (Account.NameOf(typed) is { } name ? await grains.Get<IAccountGrain>(name).GetAsync() : null)
        ?? throw new BadHttpRequestException($"There is no account named {typed}.", StatusCodes.Status404NotFound);

    /// <param name="password">Null or empty has Lada make one.</param>
    public async Task<NewPassword> AddAsync(string? typed, string? password, bool isAdmin, AccessLimits limits)
    {
        var name = Account.NameOf(typed) ?? throw new FieldException("name", Account.NameRule);
        var added = new NewPassword(name, Checked(password));
        var refusal = await grains.Get<IAccountListGrain>().AddAsync(added.Name, added.Password, isAdmin, limits);
        return refusal is null ? added : throw Conflict(refusal);
    }

    /// <param name="password">Null or empty has Lada make one.</param>
    public async Task<NewPassword> SetPasswordAsync(string name, string? password)
    {
        var account = await GetAsync(name);
        if (IsPasswordFixed(account))
        {
            throw Conflict("The password is set by LADA_ADMIN_PASSWORD. Change it there and restart Lada.");
        }

        var changed = new NewPassword(account.Name, Checked(password));
        await grains.Get<IAccountGrain>(account.Name).SetPasswordAsync(changed.Password);
        return changed;
    }

    public bool IsPasswordFixed(Account account) => account.IsFirst && options.IsPasswordFixed;

    public Task<string> RequireChangeableRoleAsync(string name) => GetOtherAsync(name, "is always an admin");

    public async Task SetAdminAsync(string name, bool isAdmin) =>
        await grains.Get<IAccountGrain>(await RequireChangeableRoleAsync(name)).SetAdminAsync(isAdmin);

    public async Task RevokeLinksAsync(string name) => await grains.Get<IAccountGrain>((await GetAsync(name)).Name).RevokeLinksAsync();

    public Task<string> RequireRemovableAsync(string name) => GetOtherAsync(name, "cannot be removed");

    public async Task RemoveAsync(string name) =>
        await grains.Get<IAccountListGrain>().RemoveAsync(await RequireRemovableAsync(name));

    private static BadHttpRequestException Conflict(string reason) => new(reason, StatusCodes.Status409Conflict);

    private static string Checked(string? password) => password switch
    {
        null or "" => Passwords.Invent(),
        { Length: >= Passwords.Shortest and <= Passwords.Longest } => password,
        _ => throw new FieldException(
            "password", $"A password has from {Passwords.Shortest} to {Passwords.Longest:N0} characters."),
    };

    private async Task<string> GetOtherAsync(string name, string rule) =>
        await GetAsync(name) is { IsFirst: false } account ? account.Name : throw Conflict($"The account {IAccountGrain.Admin} {rule}.");
}

internal sealed record NewPassword(string Name, string Password);
