using System.Security.Cryptography;
using Lada.Grains.Storage;

namespace Lada.Grains.Access;

/// <summary>Keyed by user name. Only "admin" exists.</summary>
[Alias("account")]
internal interface IAccountGrain : IGrainWithStringKey
{
    const string Admin = "admin";

    /// <summary>Makes a random password if the account has none, and returns it this once.</summary>
    [Alias("ensure-password")]
    Task<string?> EnsurePasswordAsync();

    [Alias("reset-password")]
    Task<string> ResetPasswordAsync();

    /// <summary>Changes nothing, and signs nobody out, if it is the password already.</summary>
    [Alias("set-password")]
    Task SetPasswordAsync(string password);

    /// <summary>The stamp that a session must carry, or null if the password is wrong.</summary>
    [Alias("verify")]
    Task<string?> VerifyAsync(string password);

    /// <summary>Changes with the password, which ends every older session.</summary>
    [Alias("stamp"), Orleans.Concurrency.AlwaysInterleave]
    Task<string?> GetStampAsync();
}

[GrainType("account")]
internal sealed class AccountGrain([PersistentState("account")] IPersistentState<AccountState> account) : Grain, IAccountGrain
{
    public async Task<string?> EnsurePasswordAsync() => account.State.PasswordHash is null ? await ResetPasswordAsync() : null;

    public async Task<string> ResetPasswordAsync()
    {
        var password = Passwords.Invent();
        await SetPasswordAsync(password);
        return password;
    }

    public async Task SetPasswordAsync(string password)
    {
        if (await VerifyAsync(password) is null)
        {
            var hash = await Task.Run(() => Passwords.Hash(password));
            await account.SaveAsync(new AccountState { PasswordHash = hash, Stamp = RandomNumberGenerator.GetHexString(32) });
        }
    }

    public async Task<string?> VerifyAsync(string password) =>
        account.State is { PasswordHash: { } hash } state && await Task.Run(() => Passwords.Matches(password, hash))
            ? state.Stamp
            : null;

    public Task<string?> GetStampAsync() => Task.FromResult(account.State.Stamp);
}

[GenerateSerializer, Alias("account-state")]
internal sealed record AccountState
{
    [Id(0)] public string? PasswordHash { get; init; }

    [Id(1)] public string? Stamp { get; init; }
}
