using System.Text.RegularExpressions;
using Lada.Grains.Platform.Text;
using static Lada.Grains.Library.Items.ReleaseNames;

namespace Lada.Grains.Library.Items;

/// <summary>Finds what tells apart two works whose titles have the same letters.</summary>
internal static partial class Namesakes
{
    /// <summary>
    /// The brackets that follow the title, as in "The Office [US]"; null if there are none. Those that describe the
    /// encoding are left out, with all that comes after them.
    /// </summary>
    public static string? Qualifier(string name)
    {
        var brackets = Bracketed().Matches(name)
            .Where(bracket => WithoutTags(name[..bracket.Index]).Any(char.IsLetterOrDigit))
            .TakeWhile(bracket => !DescribesEncoding(name[..(bracket.Index + bracket.Length)]))
            .Where(bracket => !SaysNothingOfTheWork().IsMatch(bracket.Value));
        return Prose.Line(string.Join(' ', brackets.Select(bracket => bracket.Value)), 100);
    }

    /// <summary>Empty for most titles. It differs for "K-On!" and "K-On!!", but not for "Mr. Bean" and "Mr_Bean".</summary>
    public static string Variant(string title, string? qualifier)
    {
        var signs = Signs().Matches(title).Select(sign => sign.Value);

        // Without its dot, "1.5" would be "15".
        var numbers = Numbers().Matches(title).Select(number => number.Value).ToList();
        var grouping = numbers.Count > 1 ? string.Join('.', numbers) : "";
        return $"{string.Concat(signs)}{grouping}{Folding.Letters(qualifier ?? "")}";
    }

    [GeneratedRegex(
        """
        ^. ( [0-9a-f]{8} | (18|19|20)[0-9]{2} ([-–]([0-9]{4})?)? | (cd|dis[ck]|part|pt|s|seasons?) [\ ._]? [0-9]{1,2} (-s?[0-9]{1,2})?
            | complete | batch | dual[\ .-]?audio | multi([\ .-]?(subs?|audio))? | (eng[\ .-]?)?subs? | hdr(10)? | (8|10)[\ .-]?bit
            | aac | ac3 | dts | flac | [257]\.[01] | dvd | bd | web ) .\z
        """,
        Spaced)]
    private static partial Regex SaysNothingOfTheWork();

    [GeneratedRegex(@"[!?+#*°★☆！？]|['’]\z")]
    private static partial Regex Signs();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Numbers();
}
