using Lada.Tests.Library.Items;

namespace Lada.Tests.Features.Music;

internal static class SampleLibraries
{
    /// <summary>Copies each sample library into a folder of its name, and scans them all.</summary>
    /// <returns>Their rows in expected.tsv.</returns>
    public static async Task<List<Dictionary<string, string>>> ScanAsync(
        ScannedLibrary library, string prefix, string root)
    {
        var samples = Checkout.SharedData("libraries");
        var cases = Tsv.Read(Path.Join(samples, "expected.tsv"))
            .FindAll(row => row["case"].StartsWith(prefix, StringComparison.Ordinal));
        Assert.NotEmpty(cases);
        Directory.CreateDirectory(library.Archive[root]);
        foreach (var name in cases.Select(row => row["case"]))
        {
            await Shell.RunAsync(
                "cp", "-r", "--no-preserve=mode", Path.Join(samples, name, root), library.Archive[$"{root}/{name}"]);
        }

        await library.ScanAsync();
        return cases;
    }
}
