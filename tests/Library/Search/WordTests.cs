using System.Text;
using CsCheck;
using Lada.Grains.Library.Search;

namespace Lada.Tests.Library.Search;

[Fast]
public class WordTests
{
    [Theory]
    [InlineData("Don’t stop", "don dont t stop ")]
    [InlineData("l'été 2024!", "l lete ete 2024 ")]
    [InlineData("C++/CLI™", "c cli ")]
    [InlineData("東京都abc", "東京 京都 都 abc ")]
    public void Text_is_split_into_folded_words(string text, string words) => Assert.Equal(words, SearchWords.Of(text));

    [Theory]
    [InlineData("Café au", "cafe:* & au:*")]
    [InlineData("vitamin d p", "vitamin:* & d & p:*")]
    [InlineData("京都府", "京都:* & 都府:*")]
    [InlineData("a') | !(b:*", "a & b:*")]
    [InlineData("?!", "")]
    public void A_search_becomes_terms(string text, string query) =>
        Assert.Equal(query, SearchWords.ToTsQuery(SearchWords.ToTerms(text)));

    [Fact]
    public void A_text_has_every_term_of_a_search_for_itself() => Properties.AwkwardText.HoldsFor(text =>
    {
        var words = SearchWords.Of(text).Split(' ');
        Assert.All(SearchWords.ToTerms(text), term => Assert.Contains(term.Word, words));
        Assert.All(words, word => Assert.InRange(word.Length, 0, SearchWords.LongestWord));
    });

    [Fact]
    public void Postings_hold_exactly_what_was_added_and_is_alive()
    {
        var words = Gen.String[Gen.Char["abé日"], 1, 5].Array[0, 8];
        Gen.Select(Gen.Int[1, 3_000_000], words, Gen.Bool).Array[0, 20].HoldsFor(
            generated =>
            {
                var documents = generated.DistinctBy(document => document.Item1).ToList();
                var alive = NumberSet.Of([.. documents.Where(document => document.Item3).Select(document => document.Item1)]);
                var merged = new PostingsBuilder();
                foreach (var row in documents.Chunk(3)
                    .SelectMany(batch => WordIndex.Pack(batch.Select(one => (one.Item1, string.Join(' ', one.Item2))))))
                {
                    merged.Add(row.Postings, alive);
                }

                var expected = documents.Where(document => document.Item3)
                    .SelectMany(document => document.Item2.Select(word => (word, document.Item1)));
                Assert.Equal(expected.Distinct().Order(), merged.Compact(3).SelectMany(row => Unpack(row.Postings)).Order());
                Assert.Equal(documents.Where(document => document.Item3).Select(document => document.Item1).Order(), alive.Ascending());
            },
            count: 200);
    }

    [Fact]
    public void A_compacted_row_names_its_first_and_last_word_and_a_common_word_has_its_own()
    {
        var builder = new PostingsBuilder();
        Enumerable.Range(1, 20_000).ToList().ForEach(number => builder.Add(number, $"abc{number} abc5common ab"));
        var rows = builder.Compact(3).ConvertAll(row => (Row: row, Words: Unpack(row.Postings).Select(pair => pair.Item1).Distinct()));

        Assert.All(rows, one => Assert.Equal(
            (one.Words.First(), one.Words.Last()),
            (Encoding.UTF8.GetString(one.Row.FirstWord!), Encoding.UTF8.GetString(one.Row.LastWord!))));
        Assert.Equal(rows.SelectMany(row => row.Words).Order(StringComparer.Ordinal), rows.SelectMany(row => row.Words));
        Assert.Equal(["ab", "abc5common"], rows.Where(one => one.Row.Postings.Length > 8_100).SelectMany(row => row.Words));
        Assert.Equal(20_002, rows.Sum(row => row.Words.Count()));
    }

    [Fact]
    public void Sets_of_few_and_of_many_numbers_agree_with_plain_ones()
    {
        var numbers = Gen.Select(Gen.Int[0, 12], Gen.Int[6, 19])
            .SelectMany((count, range) => Gen.Int[0, 1 << range].Array[(1 << count) - 1]);
        Gen.Select(numbers, numbers, Gen.Int[0, 3_000]).HoldsFor(
            drawn =>
            {
                var (one, other, skipped) = drawn;
                var (left, right) = (NumberSet.Of(one), NumberSet.Of(other));
                Assert.Equal(one.Distinct().Order().Skip(skipped), left.Ascending(skipped));
                Assert.Equal(one.Intersect(other).Order(), left.And(right).Ascending());
                Assert.Equal(one.Union(other).Order(), left.Or(right).Ascending());
                Assert.Equal(one.Except(other).Order(), left.Except(right).Ascending());
                Assert.Equal((one.Intersect(other).Count(), one.Except(other).Count()), (left.And(right).Count, left.Except(right).Count));
            },
            count: 200);
    }

    private static List<(string, int)> Unpack(byte[] postings)
    {
        var pairs = new List<(string, int)>();
        for (var reader = new PostingsReader(postings); reader.NextWord();)
        {
            while (reader.NextNumber())
            {
                pairs.Add((Encoding.UTF8.GetString(reader.Word), reader.Number));
            }
        }

        return pairs;
    }
}
