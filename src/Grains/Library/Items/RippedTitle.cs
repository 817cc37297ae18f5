using System.Text.RegularExpressions;

namespace Lada.Grains.Library.Items;

/// <summary>One of a disc's titles, as MakeMKV names it: "title_t00", "B1_t00" or "Oak Door_t00".</summary>
/// <param name="Disc">The disc's label; null if the name has none.</param>
internal sealed partial record RippedTitle(string? Disc, int Number)
{
    /// <summary>MakeMKV counts from 0.</summary>
    public string Label => $"Title {Number + 1}";

    /// <summary>Null for any other name.</summary>
    public static RippedTitle? Read(string stem)
    {
        var name = Form().Match(stem);
        if (!name.Success)
        {
            return null;
        }

        var disc = name.Groups["disc"];
        return new RippedTitle(disc.Success ? disc.Value : null, name.Number("number")!.Value);
    }

    [GeneratedRegex(
        @"^(([Tt]itle|[A-Z][0-9])_t|[Tt]itle|(?<disc>.+?)(-[A-Z][0-9])?_t)(?<number>[0-9]{2,3})\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Form();
}
