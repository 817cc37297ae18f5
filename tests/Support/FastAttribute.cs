using Xunit.v3;

namespace Lada.Tests.Support;

/// <summary>
/// Puts a test, or all of a class, into `tests/run.sh --fast`. Such a test starts no Lada and no browser, and takes a second or two
/// at most. It may use a <see cref="TestDatabase"/>.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
public sealed class FastAttribute : Attribute, ITraitAttribute
{
    private const string Trait = "Speed";

    public static void RefuseInFastTest()
    {
        var isFast = TestContext.Current.Test?.Traits.ContainsKey(Trait) == true;
        Assert.False(isFast, "A test that starts a Lada cannot be marked [Fast].");
    }

    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new(Trait, "fast")];
}
