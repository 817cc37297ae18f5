namespace Lada.Tests.Support;

internal static class Checkout
{
    /// <summary>The tests run from artifacts/bin/Lada.Tests/release.</summary>
    public static readonly string Root = Path.GetFullPath(Path.Join(AppContext.BaseDirectory, "../../../.."));

    /// <summary>Real files from other projects, which are no part of this one. A test that needs them is skipped without.</summary>
    public static string SharedData(string folder)
    {
        var path = Path.GetFullPath(Path.Join(Root, "../shared/data", folder));
        Assert.SkipUnless(Directory.Exists(path), $"../shared/data/{folder} is absent.");
        return path;
    }
}
