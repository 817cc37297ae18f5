namespace Lada.Grains.Platform.Text;

/// <summary>The languages of sound and subtitle tracks, which files spell as "de", "deu", "ger" or "de-AT".</summary>
internal static class TrackLanguages
{
    // ISO 639-2 has a second code for these, and Matroska prefers it.
    private static readonly Dictionary<string, string> LibraryCodes = new()
    {
        ["alb"] = "sq",
        ["arm"] = "hy",
        ["baq"] = "eu",
        ["bur"] = "my",
        ["chi"] = "zh",
        ["cze"] = "cs",
        ["dut"] = "nl",
        ["fre"] = "fr",
        ["geo"] = "ka",
        ["ger"] = "de",
        ["gre"] = "el",
        ["ice"] = "is",
        ["mac"] = "mk",
        ["mao"] = "mi",
        ["may"] = "ms",
        ["per"] = "fa",
        ["rum"] = "ro",
        ["slo"] = "sk",
        ["tib"] = "bo",
        ["wel"] = "cy",
    };

    /// <summary>The shortest code, without a region. Null if it is no known language.</summary>
    public static string? CodeOf(string? written)
    {
        var code = Languages.CodeOf(written?.Split('-', '_')[0]);
        if (code is null)
        {
            return null;
        }

        code = LibraryCodes.GetValueOrDefault(code, code);
        return Languages.IsKnown(code) ? code : null;
    }

    public static bool AreSame(string? one, string? other) =>
        one is not null && string.Equals(CodeOf(one) ?? one, CodeOf(other) ?? other, StringComparison.OrdinalIgnoreCase);

    /// <summary>As its speakers call it, such as "Deutsch (AT)". What is no known language stays as it is written.</summary>
    public static string? NameOf(string? written)
    {
        if (CodeOf(written) is not { } code)
        {
            return written;
        }

        var ownName = Languages.OwnName(code);
        var name = char.ToUpperInvariant(ownName[0]) + ownName[1..];
        return written!.Split(['-', '_'], 2) is [_, var region] ? $"{name} ({region})" : name;
    }
}
