namespace Lada.Tests.Support;

/// <summary>A 0700 folder that is removed with all that it holds.</summary>
internal sealed class TempFolder : IAsyncDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("lada-test-").FullName;

    public string this[string name] => System.IO.Path.Join(Path, name);

    // System.IO cannot remove names that are not UTF-8, nor what a test has made unreadable.
    public async ValueTask DisposeAsync() =>
        await Shell.RunAsync("sh", "-c", "rm -rf \"$0\" 2>/dev/null || { chmod -R u+rwX \"$0\" && rm -rf \"$0\"; }", Path);
}
