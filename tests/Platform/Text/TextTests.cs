using System.Text;
using System.Text.Json;
using CsCheck;
using Lada.Grains.Platform.Text;

namespace Lada.Tests.Platform.Text;

[Fast]
public class TextTests
{
    [Theory]
    [InlineData("Crème BRÛLÉE", "creme brulee")]
    [InlineData("Cre\u0300me", "creme")]
    [InlineData("Straße Ørsted Łódź İstanbul", "strasse orsted lodz istanbul")]
    [InlineData("ΆΘΗΝΑΣ αθήνας Ёлка", "αθηνασ αθηνασ елка")]
    [InlineData("𝐁𝐨𝐥𝐝 ｗｉｄｅ ﬁne", "bold wide fine")]
    [InlineData("\u1112\u1161\u11AB が", "한 が")]
    public void Folding_removes_case_and_accents(string text, string folded) => Assert.Equal(folded, Folding.Fold(text));

    [Fact]
    public void A_name_keeps_all_its_letters_and_nothing_else() => Assert.Equal("cafe𠮷野家2", Folding.Letters("Café: 𠮷野家 #2 🌙"));

    [Fact]
    public void Lines_are_read_as_by_the_framework_and_long_ones_are_cut() => Gen.String[Gen.Char["ab\r\n"], 0, 40].HoldsFor(text =>
    {
        var (lines, reference) = (new BoundedLines(new StringReader(text), longest: 3), new StringReader(text));
        while (reference.ReadLine() is { } line)
        {
            Assert.Equal(line[..Math.Min(3, line.Length)], lines.Read());
        }

        Assert.Null(lines.Read());
    });

    [Fact]
    public void Folding_twice_changes_nothing_more() =>
        Properties.AwkwardText.HoldsFor(text => Assert.Equal(Folding.Fold(text), Folding.Fold(Folding.Fold(text))));

    [Fact]
    public void Titles_sort_as_people_would_sort_them()
    {
        string[] sorted = ["9 lives", "10 things", "apple", "Éclair", "“Part 2”", "part 10", "Zebra"];
        Assert.Equal(sorted, sorted.Reverse().OrderBy(Folding.SortKey, StringComparer.Ordinal));
    }

    [Fact]
    public void A_line_has_no_control_character_and_keeps_to_its_length() => Properties.AwkwardText.HoldsFor(text =>
    {
        var line = Prose.Line(text, 20) ?? "";
        Assert.DoesNotContain(line, letter => char.IsControl(letter) || letter == '\u2028');
        Assert.InRange(line.Length, 0, 20);
    });

    [Fact]
    public void Cutting_never_splits_an_emoji() => Assert.Equal("ab", Prose.Line("ab😀", 3));

    [Theory]
    [InlineData("90", 90.0)]
    [InlineData("90.5s", 90.5)]
    [InlineData("1m30s", 90.0)]
    [InlineData("1H2M", 3720.0)]
    [InlineData(" 1:30 ", 90.0)]
    [InlineData("75:00", 4500.0)]
    [InlineData("1:02:03", 3723.0)]
    [InlineData("", null)]
    [InlineData("-5", null)]
    [InlineData("1:60", null)]
    [InlineData("NaN", null)]
    [InlineData("٩٠", null)]
    [InlineData("99999999999999", null)]
    public void Times_are_read_as_people_write_them(string text, double? seconds) => Assert.Equal(seconds, Timestamps.Parse(text));

    [Fact]
    public void A_written_time_reads_back() =>
        Gen.Int[0, 10_000_000].HoldsFor(seconds => Assert.Equal(seconds, Timestamps.Parse(Timestamps.Format(seconds))));

    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Text_reads_the_same_however_it_was_saved(int codePage, bool withMark)
    {
        const string Text = "{ “Café” € }";
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] saved = [.. withMark ? encoding.Preamble : [], .. encoding.GetBytes(Text)];
        Assert.Equal(Text, Encoding.UTF8.GetString(TextFiles.ToUtf8(saved)));
    }

    [Fact]
    public void One_damaged_byte_spares_the_other_accents() =>
        Assert.Equal("été à ÿ", Encoding.UTF8.GetString(TextFiles.ToUtf8([.. "été à "u8, 0xFF])));

    [Fact]
    public void Skipping_json_ends_where_the_parser_does()
    {
        var text = Gen.String[Gen.Char["\\\\\\\"\"{}[]xé"], 0, 150].Select(value => JsonSerializer.Serialize(value, Unescaped));
        var json = Gen.Recursive<string>(
            (depth, inner) =>
                depth > 3
                    ? text
                    : Gen.OneOf(
                        text,
                        Gen.Const("-1.5"),
                        inner.Array[0, 4].Select(items => $"[{string.Join(", ", items)}]"),
                        Gen.Select(text, inner)
                            .Array[0, 4]
                            .Select(fields => $"{{{string.Join(',', fields.Select(field => $"{field.Item1}:\n{field.Item2}"))}}}")));
        json.HoldsFor(value =>
        {
            var container = Encoding.UTF8.GetBytes($"[{value}]");
            Assert.Equal(JsonValueKind.Array, JsonElement.Parse(container).ValueKind);
            Assert.Equal(container.Length, JsonSkipping.LengthOfContainer([.. container, .. ", \"more\": [{}]}"u8]));
            Assert.Equal(-1, JsonSkipping.LengthOfContainer(container.AsSpan(..^1)));
        });
    }

    private static JsonSerializerOptions Unescaped { get; } =
        new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
}
