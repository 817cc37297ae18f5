using Lada.Grains.Library.Libraries;
using Lada.Grains.Platform.Cluster;
using Orleans.Concurrency;

namespace Lada.Grains.Admin.Accounts;

[Alias("account-list")]
internal interface IAccountListGrain : IGrainWithStringKey
{
    const int Most = 200;

    /// <summary>The first account, then the others by name.</summary>
    [Alias("list"), AlwaysInterleave]
    Task<List<Account>> ListAsync();

    /// <returns>Why it was not added; null if it was.</returns>
    [Alias("add")]
    Task<string?> AddAsync(string name, string password, bool isAdmin, AccessLimits limits);

    /// <summary>Its progress stays, for a new account of the same name.</summary>
    [Alias("remove")]
    Task RemoveAsync(string name);
}

/// <summary>A name is listed before its account is made and until that is gone, so no crash leaves an account that nobody sees.</summary>
[GrainType("account-list")]
internal sealed class AccountListGrain([PersistentState("account-list")] IPersistentState<AccountListState> list) : Grain, IAccountListGrain
{
    public async Task<List<Account>> ListAsync()
    {
        var names = list.State.Names.Order(StringComparer.Ordinal).Prepend(IAccountGrain.Admin);
        return [.. (await Task.WhenAll(names.Select(name => GrainFactory.Get<IAccountGrain>(name).GetAsync()))).OfType<Account>()];
    }

    public async Task<string?> AddAsync(string name, string password, bool isAdmin, AccessLimits limits)
    {
        var account = GrainFactory.Get<IAccountGrain>(name);
        if (await account.GetAsync() is not null)
        {
            return $"There is already an account named {name}.";
        }

        if (list.State.Names.Count + 1 >= IAccountListGrain.Most)
        {
            return $"Lada takes at most {IAccountListGrain.Most} accounts.";
        }

        await list.SaveAsync(new AccountListState { Names = [.. list.State.Names.Union([name])] });
        await account.CreateAsync(password, isAdmin, limits);
        return null;
    }

    public async Task RemoveAsync(string name)
    {
        await GrainFactory.Get<IAccountGrain>(name).RemoveAsync();
        await list.SaveAsync(new AccountListState { Names = [.. list.State.Names.Except([name])] });
    }
}

[GenerateSerializer, Alias("account-list-state")]
internal sealed record AccountListState
{
    [Id(0)] public List<string> Names { get; init; } = [];
}
