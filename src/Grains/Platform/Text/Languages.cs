using System.Text.RegularExpressions;

namespace Lada.Grains.Platform.Text;

/// <summary>Languages by the codes of Wikimedia's host names, such as de, simple and zh-min-nan.</summary>
internal static partial class Languages
{
    // Each row: the code, the language's own name, and the three-letter codes that ZIM files give for it.
    private static readonly string[][] Rows = Load();
    private static readonly Dictionary<string, string> OwnNames = Rows.ToDictionary(row => row[0], row => row[1]);
    private static readonly Dictionary<string, string> Aliases = new(
        Rows.Where(row => row.Length > 2).SelectMany(row => row[2].Split(',').Select(alias => KeyValuePair.Create(alias, row[0]))))
    {
        ["nb"] = "no",
        ["be-x-old"] = "be-tarask",
        ["en-simple"] = "simple",
    };

    /// <summary>The one code of a language that has several. Null for what cannot be a code.</summary>
    public static string? CodeOf(string? written)
    {
        var code = written?.Trim().ToLowerInvariant().Replace('_', '-');
        return code is null || !Code().IsMatch(code) ? null : IsKnown(code) ? code : Aliases.GetValueOrDefault(code, code);
    }

    public static bool IsKnown(string code) => OwnNames.ContainsKey(code);

    public static IEnumerable<string> SpellingsOf(string code) =>
        Aliases.Where(alias => alias.Value == code && !IsKnown(alias.Key)).Select(alias => alias.Key).Prepend(code);

    public static string OwnName(string code) => OwnNames.GetValueOrDefault(code, code);

    /// <summary>For HTML's lang attribute, which takes few of the made-up codes.</summary>
    public static string TagOf(string code) =>
        code == "simple" ? "en"
        : code.Length == 2 ? code
        : Array.Find(Rows, row => row[0] == code) is [_, _, var standard] ? standard
        : code.Split('-')[0];

    private static string[][] Load()
    {
        using var table = new StreamReader(typeof(Languages).Assembly.GetManifestResourceStream("languages.tsv")!);
        return [.. table.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(row => row.Split('\t'))];
    }

    [GeneratedRegex(@"^[a-z]{2,12}(-[a-z]{1,12}){0,2}\z")]
    private static partial Regex Code();
}
