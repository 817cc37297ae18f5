using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Music;

/// <summary>
/// Finds the code page of names that were written before Unicode. Statistical detectors need whole sentences, and a
/// tag has a few words. So the file's path decides if it has the same words, and otherwise the likeliest reading does.
/// </summary>
internal static partial class CodePages
{
    // A cost is the number of bits that a character takes in a typical text, so a lower one is likelier.
    private const double AsciiCost = 4.5;
    private const double IdeographCost = 12;
    private const double RareCost = 20;
    private const double MixedWordCost = 8;
    private const double AccentRunCost = 4;
    private const double CapitalInWordCost = 6;

    // Right text must stay right, so another reading has to be likelier by this much.
    private const double WesternLead = 8;

    private static readonly Encoding[] Known =
        [.. new[] { 1251, 1253, 1255, 1256, 874, 949, 936, 932, 950, 20866, 866, 1250, 1254, 1257 }.Select(Page)];

    // Each alphabet has its commonest letters first. Latin code pages are too alike to be told apart in this way.
    private static readonly (Encoding Page, Func<char, double> CostOf)[] Scripts =
    [
        (Page(1251), letter => CostIn("оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфёіїєъґўј", letter)),
        (Page(1253), letter => CostIn("αοιτενρσκμπηςλυάίόέγδωήχύθφώβξζψϊΐϋ", letter)),
        (Page(1255), letter => CostIn("יוהלארתבמשנםעדחקכפסןגטצזךףץ", letter)),
        (Page(1256), letter => CostIn("اليمونربتهعدةسكفحقجأشصىطخزإضغذثءئظآؤپچگک", letter)),
        (Page(949), letter => CostInRange(949, 0xB0A1, 0xC8FE, letter) - 1),
        (Page(936), letter => CostInRange(936, 0xB0A1, 0xD7FE, letter)),
        (Page(932), letter => letter is >= 'ぁ' and <= 'ー' ? 8 : CostInRange(932, 0x889F, 0x9872, letter)),
        (Page(950), letter => CostInRange(950, 0xA440, 0xC67E, letter) + 0.5),
    ];

    /// <summary>For a file of text in any encoding, such as a cue sheet.</summary>
    /// <param name="path">That of the file, or any other text that is known to be right.</param>
    public static string Decode(byte[] file, string path)
    {
        var isUnicode = Utf8.IsValid(file)
            || file.Contains((byte)0)
            || file.AsSpan().StartsWith(Encoding.UTF8.Preamble);
        return isUnicode ? TextFiles.Decode(file) : Detect(file, path).GetString(file);
    }

    /// <summary>Gives the function that repairs a file's tags, if they were read as Latin-1 and are none.</summary>
    /// <param name="texts">All its names, since more words make the answer surer.</param>
    public static Func<string, string> RepairFor(IEnumerable<string> texts, string path)
    {
        var doubtful = texts.Where(text => MayBeMisread(text) && !Utf8.IsValid(BytesOf(text))).ToList();
        var encoding = doubtful is [] ? TextFiles.Legacy : Detect(BytesOf(string.Join('\n', doubtful)), path);
        return text =>
        {
            if (!MayBeMisread(text))
            {
                return text;
            }

            var bytes = BytesOf(text);
            return (Utf8.IsValid(bytes) ? Encoding.UTF8 : encoding).GetString(bytes);
        };
    }

    private static Encoding Page(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    private static byte[] BytesOf(string text) => Encoding.Latin1.GetBytes(text);

    private static bool MayBeMisread(string text) =>
        !Ascii.IsValid(text) && !text.AsSpan().ContainsAnyExceptInRange('\0', '\u00FF');

    private static Encoding Detect(byte[] bytes, string path) => NamedByPath(bytes, path) ?? Likeliest(bytes);

    private static Encoding? NamedByPath(byte[] bytes, string path)
    {
        var known = ForeignWords(FileNames.Display(path)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        if (known.Count == 0)
        {
            return null;
        }

        var best = Known.Prepend(TextFiles.Legacy).MaxBy(Shared)!;
        return Shared(best) > 0 ? best : null;

        int Shared(Encoding page) => ForeignWords(page.GetString(bytes)).Count(known.Contains);
    }

    private static IEnumerable<string> ForeignWords(string text) =>
        Word().Matches(text).Select(word => word.Value.Normalize()).Where(word => !Ascii.IsValid(word));

    private static Encoding Likeliest(byte[] bytes)
    {
        var best = TextFiles.Legacy;
        var lowest = WesternCost(best.GetString(bytes)) - WesternLead;
        foreach (var (page, costOf) in Scripts)
        {
            var cost = ForeignCost(page.GetString(bytes), costOf);
            if (cost < lowest)
            {
                best = page;
                lowest = cost;
            }
        }

        return best;
    }

    // In Western words an accent seldom follows another.
    private static double WesternCost(string text) => Cost(
        text,
        letter => char.IsLetter(letter) || "’‘“”–—…´°¡¿«»©®".Contains(letter) ? 5 : 10,
        (before, letter) => !char.IsAscii(before) && !char.IsAscii(letter) ? AccentRunCost : 0);

    // The words of other scripts have no Latin letters in them.
    private static double ForeignCost(string text, Func<char, double> costOf) => Cost(
        text,
        letter => char.IsPunctuation(letter) || char.IsWhiteSpace(letter) ? IdeographCost : costOf(letter),
        (before, letter) => IsMixed(before, letter) || IsMixed(letter, before) ? MixedWordCost : 0);

    private static bool IsMixed(char one, char other) => char.IsAsciiLetter(one) && !char.IsAscii(other);

    private static double Cost(string text, Func<char, double> costOf, Func<char, char, double> costOfPair)
    {
        double cost = 0;
        var before = ' ';
        foreach (var letter in text)
        {
            cost += char.IsAscii(letter) ? AsciiCost : costOf(letter);
            cost += costOfPair(before, letter);
            cost += char.IsLower(before) && char.IsUpper(letter) ? CapitalInWordCost : 0;

            // A decoder gives a question mark for bytes that are no character.
            cost += letter == '?' ? RareCost : 0;
            before = letter;
        }

        return cost;
    }

    private static double CostIn(string alphabet, char letter)
    {
        var rank = alphabet.IndexOf(char.ToLowerInvariant(letter), StringComparison.Ordinal);
        return rank < 0 ? RareCost : 3.2 + (rank * 0.15);
    }

    // The East Asian standards put their everyday characters into one range.
    private static double CostInRange(int page, int first, int last, char letter)
    {
        if (Page(page).GetBytes([letter]) is not [var lead, var trail])
        {
            return RareCost;
        }

        var code = (lead << 8) | trail;
        var isLaterAddition = page is 936 or 949 && trail < 0xA1;
        return code >= first && code <= last && !isLaterAddition ? IdeographCost : RareCost;
    }

    [GeneratedRegex(@"\p{L}[\p{L}\p{M}]+")]
    private static partial Regex Word();
}
