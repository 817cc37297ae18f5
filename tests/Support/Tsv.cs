namespace Lada.Tests.Support;

internal static class Tsv
{
    /// <summary>Each row by the names in the header.</summary>
    public static List<Dictionary<string, string>> Read(string path)
    {
        var rows = File.ReadAllLines(path).Where(line => line.Length > 0).Select(line => line.Split('\t')).ToList();
        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
    }
}
