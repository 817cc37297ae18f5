using Lada.Grains.Platform.Cluster;

namespace Lada.Grains.Admin.Accounts;

/// <summary>Keyed by the visitor's network address, so that the limit holds whichever silo answers.</summary>
[Alias("sign-in")]
internal interface ISignInGrain : IGrainWithStringKey
{
    [Alias("try")]
    Task<SignInResult> TryAsync(string user, string password);
}

/// <param name="Stamp">Null unless the password was right.</param>
/// <param name="Wait">Set if the attempt was refused unseen.</param>
[GenerateSerializer, Immutable, Alias("sign-in-result")]
internal sealed record SignInResult(string? Stamp, TimeSpan? Wait);

/// <summary>Takes one attempt at a time, so that guessing in parallel gains nothing.</summary>
[GrainType("sign-in")]
internal sealed class SignInGrain(TimeProvider time) : Grain, ISignInGrain
{
    public const int FailuresAllowed = 5;

    private static readonly TimeSpan Period = TimeSpan.FromMinutes(1);

    private readonly List<DateTimeOffset> failures = [];

    public async Task<SignInResult> TryAsync(string user, string password)
    {
        var now = time.GetUtcNow();
        failures.RemoveAll(failedAt => failedAt + Period <= now);
        if (failures.Count >= FailuresAllowed)
        {
            return new SignInResult(null, failures[0] + Period - now);
        }

        var stamp = Account.NameOf(user) is { } name && password.Length <= Passwords.Longest
            ? await GrainFactory.Get<IAccountGrain>(name).VerifyAsync(password)
            : null;
        if (stamp is null)
        {
            failures.Add(now);
        }

        return new SignInResult(stamp, null);
    }
}
